"""The `vodis` command: terminal, microphone, voice, replay and evaluation.

Nothing is imported here, so that `vodis --help` starts at once.
"""
