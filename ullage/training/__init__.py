"""The training game: an exercise is played in rounds against one hidden future, then debriefed."""
