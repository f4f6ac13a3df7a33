"""The fourth stage: from verdicts to sentences, tables and figures."""
