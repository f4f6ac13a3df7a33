"""Works out what happened, before any rule judges it. `stage.py` goes through the steps."""
