#include "kerrball/support/allocation.hpp"

#include <gmp.h>

#include <cstdlib>
#include <mutex>
#include <new>

#include <flint/flint.h>

namespace kerrball {
namespace {

void* require_allocated(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

/// FLINT's allocators return null on failure, so the current ones are wrapped.
void install_flint_allocators() {
  static void* (*allocate)(std::size_t);
  static void* (*allocate_zeroed)(std::size_t, std::size_t);
  static void* (*reallocate)(void*, std::size_t);
  void (*release)(void*) = nullptr;
  __flint_get_memory_functions(&allocate, &allocate_zeroed, &reallocate, &release);
  __flint_set_memory_functions(
      [](std::size_t size) { return require_allocated(allocate(size)); },
      [](std::size_t count, std::size_t size) {
        return require_allocated(allocate_zeroed(count, size));
      },
      [](void* block, std::size_t size) { return require_allocated(reallocate(block, size)); },
      release);
}

/// GMP's default allocators call malloc() and abort on failure, so they are replaced.
void install_gmp_allocators() {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  void (*release)(void*, std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, &reallocate, &release);
  decltype(allocate) default_allocate = nullptr;
  mp_set_memory_functions(nullptr, reallocate, release);  // null selects the default
  mp_get_memory_functions(&default_allocate, nullptr, nullptr);
  if (allocate == default_allocate) {
    allocate = [](std::size_t size) { return require_allocated(std::malloc(size)); };
    reallocate = [](void* block, std::size_t /*old_size*/, std::size_t size) {
      return require_allocated(std::realloc(block, size));
    };
  }
  mp_set_memory_functions(allocate, reallocate, release);
}

}  // namespace

void install_throwing_allocators() {
  static std::once_flag installed;
  std::call_once(installed, [] {
    install_flint_allocators();
    install_gmp_allocators();
  });
}

}  // namespace kerrball
