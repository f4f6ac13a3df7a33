"""The auditor's page: static files, and the few routes that only it needs."""
