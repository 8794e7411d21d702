"""From a column of past demands, delays or repair times to a random value for a scenario."""

from ullage.fitting.columns import HistorySource, columns_of
from ullage.fitting.result import Candidate, Fit, GroupFit, Skipped
from ullage.fitting.study import fit

__all__ = ["Candidate", "Fit", "GroupFit", "HistorySource", "Skipped", "columns_of", "fit"]
