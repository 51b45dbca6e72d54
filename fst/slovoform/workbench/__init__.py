"""The web page of `slovoform serve`, and the JSON routes behind it."""
