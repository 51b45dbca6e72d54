"""What each statement of the notation adds to a grammar's model."""
