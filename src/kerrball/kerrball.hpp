// The public C++ interface. docs/cpp.md lists the names that later releases keep.
#pragma once

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/counting/search.hpp"
#include "kerrball/curves/prove.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/study/eigenfunction/exact.hpp"
#include "kerrball/study/fluxes.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/study/radial_profiles.hpp"
#include "kerrball/study/scatter.hpp"
#include "kerrball/study/spectrum.hpp"
#include "kerrball/study/whole_modes.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/version.hpp"
