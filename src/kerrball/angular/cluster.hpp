// A set of angular eigenvalues that is proved to be separated from all others on a rectangle. Its
// members may coincide; their symmetric functions are analytic. See docs/proofs/counting.md.
#pragma once

#include <vector>

#include "kerrball/analytic/rectangle.hpp"
#include "kerrball/angular/eigenvalue_discs.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

/// Thrown if an eigenvalue of a cluster cannot be separated from one outside it.
class EigenvalueCollision : public Unproved {
 public:
  EigenvalueCollision(std::complex<double> location, std::complex<double> other);

  std::complex<double> c;                 ///< approximate location
  std::complex<double> other_eigenvalue;  ///< approximate A of the eigenvalue outside
};

/// The variable is z, with c = scale z. The factories throw Unproved or EigenvalueCollision.
class EigenvalueCluster {
 public:
  /// The eigenvalues equal to l(l+1) - s(s+1) at c = 0, for distinct l, on the line 0 <= z <= 1.
  static EigenvalueCluster track_along_line(int s, int m, const std::vector<int>& l,
                                            const Complex& c);
  /// The same eigenvalues, continued along the line to z = region.middle() and then over `region`.
  static EigenvalueCluster track_over_region(int s, int m, const std::vector<int>& l,
                                             const Complex& scale, const Rectangle& region);
  /// Continues the cluster to another rectangle through a point that lies in both.
  EigenvalueCluster continue_to(const Rectangle& region, Rectangle::Point common_point) const;

  /// In increasing order.
  const std::vector<int>& l() const { return family_.l; }
  const Rectangle& region() const { return region_; }

  /// Returns disjoint enclosures of the eigenvalues at the precision of z, which must be a narrow
  /// ball around a point of the region. Throws Unproved if they cannot be separated.
  std::vector<Complex> enclose_at(const Complex& z) const;
  /// Returns boxes whose union contains the eigenvalues at all points of the region that lie in z.
  std::vector<Complex> enclose_eigenvalues(const Complex& z) const;
  /// Whether every eigenvalue in `separation`, at any point of the region that lies in z, is proved
  /// to belong to the cluster.
  bool contains(const Complex& z, const Complex& separation) const;

 private:
  struct Family {
    int s, m;
    std::vector<int> l;
    Complex scale;
  };
  /// Disjoint enclosures of the cluster's eigenvalues at one point.
  struct Seed {
    Rectangle::Point z;
    std::vector<Complex> eigenvalues;
  };
  /// On `rectangle`, the cluster consists of all eigenvalues in `inside` and none in `others`.
  struct Cell {
    Rectangle rectangle;
    std::vector<Complex> inside;
    EigenvalueDiscs others;
  };

  EigenvalueCluster(Family family, const Rectangle& region, const Seed& seed);
  Seed compute_seed(Rectangle::Point z) const;
  void cover_rectangle(const Rectangle& rectangle, const Seed& seed);
  bool try_add_cell(const Rectangle& rectangle, const Seed& seed);
  EigenvalueCollision locate_collision(const Seed& seed) const;

  Family family_;
  Rectangle region_;
  SpheroidalBlock block_;
  std::vector<Cell> cells_;
};

}  // namespace kerrball
