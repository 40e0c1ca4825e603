"""From a lemma to its likeliest tables: the default predictor, and those of Durrett and DeNero (2013)."""
