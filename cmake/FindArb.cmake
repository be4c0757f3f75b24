# Defines Arb::Arb: Arb 2.23 beside FLINT 2.9, or FLINT 3, which contains Arb; with MPFR and GMP.
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)
find_library(MPFR_LIBRARY mpfr)
find_library(GMP_LIBRARY gmp)
set(arb_required_variables FLINT_LIBRARY FLINT_INCLUDE_DIR MPFR_LIBRARY GMP_LIBRARY)
set(arb_libraries ${FLINT_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY})
set(arb_includes ${FLINT_INCLUDE_DIR})

if(NOT EXISTS ${FLINT_INCLUDE_DIR}/flint/acb.h)
  find_path(ARB_INCLUDE_DIR acb.h PATH_SUFFIXES arb)
  find_library(ARB_LIBRARY NAMES flint-arb arb)
  list(APPEND arb_required_variables ARB_LIBRARY ARB_INCLUDE_DIR)
  list(PREPEND arb_libraries ${ARB_LIBRARY})
  list(APPEND arb_includes ${ARB_INCLUDE_DIR})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb REQUIRED_VARS ${arb_required_variables} REASON_FAILURE_MESSAGE
  "Install FLINT 3, or FLINT 2.9 and Arb 2.23 (Debian 12: libflint-arb-dev), with MPFR and GMP.")

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Arb INTERFACE IMPORTED GLOBAL)
  set_target_properties(Arb::Arb PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${arb_includes}"
                                            INTERFACE_LINK_LIBRARIES "${arb_libraries}")
endif()
