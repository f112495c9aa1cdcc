"""Whole-word models trained on a user's own recordings: DTW templates, or HMMs."""

from recogniser.trained.models import TrainedModels
from recogniser.trained.recordings import Recording
from recogniser.trained.storage import load_models, save_models
from recogniser.trained.training import train

__all__ = ["Recording", "TrainedModels", "load_models", "save_models", "train"]
