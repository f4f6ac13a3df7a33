"""The HTTP service: compliance API, saved audits, SPARQL and the auditor's page."""
