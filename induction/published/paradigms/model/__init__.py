"""The trained model, which joins the predictors, the analogies and a corpus's counts, and its file."""
