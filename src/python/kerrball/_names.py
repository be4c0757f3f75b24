"""The package's public names."""

from ._ball_array import BallArray
from ._balls import Ball, KerrBall, MatrixBall, RealBall, RealMatrixBall
from ._call import KerrballWarning, Plot
from ._check import CheckedRow, CheckReport, SolverConvergence, check
from ._check_function import standard_cases
from ._converge import Convergence, ConvergencePoint, Fit, converge
from ._core import BadInput, Unproved
from ._core import version as __version__
from ._curve import Curve, CurveArray, curve, load_curves
from ._curve_cache import cache_folder
from ._curve_series import ChebyshevSeries
from ._eigenfunction import Eigenfunction, eigenfunction
from ._evolve import Waveform, WaveformValue, evolve
from ._flux import Fluxes, FluxMode, FluxModeArray, FluxSum, FluxSumArray, flux
from ._harmonic import Harmonic, HarmonicArray, harmonic
from ._modes import Mode, ModeArray, Row, Shift, Table
from ._operator import Operator, operator
from ._prove import merge, mode, table
from ._pseudospectrum import Pseudospectrum, PseudospectrumPoint, pseudospectrum
from ._radial import RadialSolution, RadialSolutionArray, radial
from ._remnant import Remnant, RemnantSamples, remnant
from ._scatter import Amplitudes, AmplitudesArray, scatter
from ._search import Search, SearchResult, Window, search
from ._slices import SlicePoint, slices
from ._spectrum import Eigenvalue, Spectrum, spectrum
from ._tables import Records
from ._verify import Comparison, VerifyReport, verify

__all__ = [
    "Amplitudes",
    "AmplitudesArray",
    "BadInput",
    "Ball",
    "BallArray",
    "ChebyshevSeries",
    "CheckReport",
    "CheckedRow",
    "Comparison",
    "Convergence",
    "ConvergencePoint",
    "Curve",
    "CurveArray",
    "Eigenfunction",
    "Eigenvalue",
    "Fit",
    "FluxMode",
    "FluxModeArray",
    "FluxSum",
    "FluxSumArray",
    "Fluxes",
    "Harmonic",
    "HarmonicArray",
    "KerrBall",
    "KerrballWarning",
    "MatrixBall",
    "Mode",
    "ModeArray",
    "Operator",
    "Plot",
    "Pseudospectrum",
    "PseudospectrumPoint",
    "RadialSolution",
    "RadialSolutionArray",
    "RealBall",
    "RealMatrixBall",
    "Records",
    "Remnant",
    "RemnantSamples",
    "Row",
    "Search",
    "SearchResult",
    "SlicePoint",
    "SolverConvergence",
    "Shift",
    "Spectrum",
    "Table",
    "Unproved",
    "VerifyReport",
    "Waveform",
    "WaveformValue",
    "Window",
    "__version__",
    "cache_folder",
    "check",
    "converge",
    "curve",
    "eigenfunction",
    "evolve",
    "flux",
    "harmonic",
    "load_curves",
    "merge",
    "mode",
    "operator",
    "pseudospectrum",
    "radial",
    "remnant",
    "scatter",
    "search",
    "slices",
    "spectrum",
    "standard_cases",
    "table",
    "verify",
]
