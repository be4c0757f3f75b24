#include "tests/verify/check/helpers.hpp"

#ifdef KERRBALL_HAS_HDF5
#include <hdf5.h>

#include <array>

namespace kerrball::check {
namespace {

/// Writes datasets of two rows at these paths.
void write_hdf5_file(const std::string& path, const std::vector<std::string>& datasets,
                     hsize_t width) {
  const std::array<double, 24> values{0.1, 0.5, -0.25, 3, 1e-3, 9, 0.7, 1.0 / 3, -0.5, 4, 0, 9};
  const std::array<hsize_t, 2> shape{2, width};
  const hid_t file = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
  const hid_t space = H5Screate_simple(2, shape.data(), nullptr);
  const hid_t properties = H5Pcreate(H5P_LINK_CREATE);
  H5Pset_create_intermediate_group(properties, 1);
  for (const std::string& name : datasets) {
    const hid_t dataset = H5Dcreate2(file, name.c_str(), H5T_NATIVE_DOUBLE, space, properties,
                                     H5P_DEFAULT, H5P_DEFAULT);
    BOOST_REQUIRE(
        H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0);
    H5Dclose(dataset);
  }
  H5Pclose(properties);
  H5Sclose(space);
  H5Fclose(file);
}

/// The link is external if `other_file` is given.
void add_hdf5_link(const std::string& path, const char* link, const char* target,
                   const char* other_file = nullptr) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  BOOST_REQUIRE(
      (other_file == nullptr
           ? H5Lcreate_soft(target, file, link, H5P_DEFAULT, H5P_DEFAULT)
           : H5Lcreate_external(other_file, target, file, link, H5P_DEFAULT, H5P_DEFAULT)) >= 0);
  H5Fclose(file);
}

Dataset read_hdf5_dataset(const std::string& path, const std::string& arguments = "") {
  const auto source = std::make_shared<Source>(path, parse_arguments(arguments).read_options);
  return std::move(source->read(source->options()).front());
}

}  // namespace
}  // namespace kerrball::check
#endif

namespace kerrball::check {

BOOST_AUTO_TEST_SUITE(hdf5)

#ifdef KERRBALL_HAS_HDF5
BOOST_AUTO_TEST_CASE(reads_cook_layout) {
  const testing::TemporaryDirectory directory;
  const std::string path = directory.path("KerrQNM_08.h5");
  write_hdf5_file(path, {"/n08/m-02/{2,-2,{8,1}}", "/n08/m-02/{3,-2,8}"}, 6);
  const Dataset dataset = read_hdf5_dataset(path);
  BOOST_TEST_REQUIRE(dataset.rows.size() == 4);
  BOOST_TEST((dataset.rows[0].member == 1 && !dataset.rows[2].member && dataset.rows[3].line == 2));
  CHECK_CONTAINS(dataset.summary.remarks.at(0), "not used: columns 6 to 6");
  BOOST_TEST(format_rows(read_hdf5_dataset(path, "-l 3")) ==
             "-2 3 -2 8 0.1 0.5 -0.25 3 0.001;-2 3 -2 8 0.7 0.3333333333333333 -0.5 4 0;");
  CHECK_THROWS_WITH(read_hdf5_dataset(path, "-l 4"), BadInput, "with the given labels");
  write_file(path, std::string(512, '#') + read_file(path, 1 << 20));  // a user block
  BOOST_TEST(format_rows(read_hdf5_dataset(path)) == format_rows(dataset));

  write_hdf5_file(path, {"/n00/m+03/{4,3,0}"}, 12);
  const std::vector<OutputValue> values =
      read_hdf5_dataset(path, "--with mixing").rows.at(0).values;
  BOOST_TEST_REQUIRE(values.size() == 3);
  BOOST_TEST((values[1].index == 3 && values[1].number.re.value.to_string() == "-0.5"));
  BOOST_TEST((values[2].index == 4 && values[2].number.im.value.to_string() == "9"));
}

BOOST_AUTO_TEST_CASE(rejects_unreadable_objects) {
  const testing::TemporaryDirectory directory;
  const std::string path = directory.path("modes.h5");
  const auto check_rejection = [&](const char* message) {
    CHECK_THROWS_WITH(read_hdf5_dataset(path), BadInput, message);
  };
  const auto write_valid_file = [&] { write_hdf5_file(path, {"/n00/m+02/{2,2,0}"}, 6); };
  write_hdf5_file(path, {"/n00/m+02/{2,2,0}"}, 3);
  check_rejection("is not a table of a, Re omega");
  write_hdf5_file(path, {"/waves/strain"}, 6);
  check_rejection("no dataset in Cook's layout");
  write_hdf5_file(path, {"/n00/m+02/{2,2,0}", "/n00/m+02/x2,2,1}"}, 6);
  check_rejection("does not name a mode");
  for (const char* link : {"/n01", "/n00/m+02/{3,2,0}"}) {
    write_valid_file();
    add_hdf5_link(path, link, "/absent");
    check_rejection("is a dangling link");
    write_valid_file();
    add_hdf5_link(path, link, "/n00", "other.h5");
    check_rejection("is an external link");
  }
  write_valid_file();
  add_hdf5_link(path, "/n00/m+02/loop", "/n00");
  check_rejection("exceeds the limit");

  write_valid_file();
  const std::string bytes = read_file(path, 1 << 20);
  write_file(path, bytes.substr(0, 300));
  check_rejection("corrupt");
  write_file(path, std::string(bytes).replace(8, 1, "\x09"));
  check_rejection("too new for this HDF5 library");
  for (const char* signature : {"TREE", "HEAP", "SNOD"}) {
    for (auto offset = bytes.find(signature); offset < bytes.size();
         offset = bytes.find(signature, offset + 1)) {
      write_file(path, std::string(bytes).replace(offset, 4, "XXXX"));
      check_rejection("corrupt");
    }
  }
}
#else
BOOST_AUTO_TEST_CASE(rejects_hdf5_without_the_library) {
  const testing::TemporaryDirectory directory;
  write_file(directory.path("modes.h5"), "\x89HDF\r\n\x1A\n");
  CHECK_CONTAINS(run_command({{directory.path("modes.h5")}}).text, "built without HDF5");
}
#endif

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
