"""Read-only SPARQL over the ontology and any further graphs."""
