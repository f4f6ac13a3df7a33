"""Joins the audits of recurring exports, so that any period of them reads like one audit."""
