"""Choose each token's reading by its context, and fit and score the model that does so."""
