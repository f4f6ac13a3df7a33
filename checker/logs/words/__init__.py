"""From a log's words to the ontology's: events, unit types, missions, flags and regions."""
