"""The parts of the Train page: the lobby, the rounds and the debrief."""
