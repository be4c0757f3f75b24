// Visits every dataset of an HDF5 file. This is the only code that links the HDF5 library.
#include <hdf5.h>

#include <array>
#include <stdexcept>

#include "verify/check/read/hdf5.hpp"

namespace kerrball::check {
namespace {

/// Throws with the cause that the library's error stack gives.
[[noreturn]] void throw_hdf5_error(const std::string& object) {
  std::vector<std::string> messages;
  const auto append_message = [](unsigned /*index*/, const H5E_error2_t* error, void* output) {
    static_cast<std::vector<std::string>*>(output)->emplace_back(error->desc ? error->desc : "");
    return herr_t{0};
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, append_message, &messages);
  std::string cause = " is corrupt or truncated";
  for (const std::string& message : messages) {
    const auto mentions = [&](const char* text) { return message.find(text) != std::string::npos; };
    if (mentions("version")) cause = " is too new for this HDF5 library, or is corrupt";
    if (mentions("filter"))
      cause = " requires a filter that this HDF5 library lacks, or is corrupt";
    if (mentions("unable to lock") || mentions("already open"))
      cause = " is open for writing in another program";
  }
  if (!messages.empty())
    cause += " (" + messages[0].substr(0, messages[0].find_first_of(",:\n")) + ")";
  throw std::runtime_error(object + cause);
}

template <class Result>
Result require_success(Result result, const std::string& object) {
  if (result < 0) throw_hdf5_error(object);
  return result;
}

/// Owns an identifier.
class Handle {
 public:
  Handle(hid_t id, const std::string& object) : id_(require_success(id, object)) {}
  ~Handle() { H5Idec_ref(id_); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  hid_t id() const { return id_; }

 private:
  hid_t id_;
};

class DatasetVisitor {
 public:
  DatasetVisitor(const DatasetSelector& select, const DatasetConsumer& consume)
      : select_(select), consume_(consume) {}

  void visit_group(hid_t group, const std::string& path, int depth) {
    constexpr int max_depth = 8;
    constexpr hsize_t max_objects = 100000;
    H5G_info_t info{};
    require_success(H5Gget_info(group, &info), path + "/");
    if (depth > max_depth || info.nlinks > max_objects - object_count_)
      throw std::runtime_error(
          "the HDF5 file exceeds the limit of 100000 objects or 8 levels: found " +
          std::to_string(object_count_ + info.nlinks) + " objects and " + std::to_string(depth) +
          " levels so far");
    object_count_ += info.nlinks;
    for (hsize_t i = 0; i < info.nlinks; ++i) {
      std::array<char, 1024> name{};
      require_success(H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name.data(),
                                         name.size(), H5P_DEFAULT),
                      path + "/");
      visit_member(group, name.data(), path + "/" + name.data(), depth);
    }
  }

 private:
  void visit_member(hid_t group, const char* name, const std::string& path, int depth) {
    H5L_info_t link{};
    require_success(H5Lget_info(group, name, &link, H5P_DEFAULT), path);
    if (link.type != H5L_TYPE_HARD && link.type != H5L_TYPE_SOFT)
      throw std::runtime_error(path + " is an external link; check the linked file separately");
    if (link.type == H5L_TYPE_SOFT && H5Oexists_by_name(group, name, H5P_DEFAULT) <= 0)
      throw std::runtime_error(path +
                               " is a dangling link: expected a link to a group or a dataset");
    const Handle object(H5Oopen(group, name, H5P_DEFAULT), path);
    if (H5Iget_type(object.id()) == H5I_GROUP) return visit_group(object.id(), path, depth + 1);
    if (H5Iget_type(object.id()) != H5I_DATASET) return;
    const Handle space(H5Dget_space(object.id()), path);
    std::array<hsize_t, 2> shape{};
    if (require_success(H5Sget_simple_extent_ndims(space.id()), path) == 2)
      require_success(H5Sget_simple_extent_dims(space.id(), shape.data(), nullptr), path);
    if (select_(path, shape[0], shape[1]) == 0) return;
    std::vector<double> values(shape[0] * shape[1]);
    require_success(
        H5Dread(object.id(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()),
        path);
    consume_(values);
  }

  const DatasetSelector& select_;
  const DatasetConsumer& consume_;
  hsize_t object_count_ = 0;
};

}  // namespace

void kerrball_visit_hdf5(const std::string& path, const DatasetSelector& select,
                         const DatasetConsumer& consume) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT), "the HDF5 file");
  DatasetVisitor(select, consume).visit_group(file.id(), "", 0);
}

}  // namespace kerrball::check
