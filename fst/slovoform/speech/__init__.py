"""What speech needs: the stress of words and texts."""
