#include "kerrball/ball/quadrature.hpp"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

#include "kerrball/support/interrupt.hpp"

namespace kerrball {

std::vector<QuadratureNode> compute_gauss_legendre(int n, Precision precision) {
  std::vector<QuadratureNode> nodes(n, {Real(0, precision), Real(0, precision)});
  for (int k = 0; k < n; ++k) {
    check_interrupt();
    arb_hypgeom_legendre_p_ui_root(nodes[k].x.raw(), nodes[k].weight.raw(), n, k, precision);
  }
  return nodes;
}

}  // namespace kerrball
