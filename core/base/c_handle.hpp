// Unique ownership of an object from a C library.
#pragma once

#include <memory>
#include <type_traits>

namespace centipede {

template <auto Release>
struct CDeleter {
    template <class T>
    void operator()(T* object) const {
        // FFmpeg's functions take the address of the pointer.
        if constexpr (std::is_invocable_v<decltype(Release), T*>) {
            Release(object);
        } else {
            Release(&object);
        }
    }
};

template <class T, auto Release>
using CHandle = std::unique_ptr<T, CDeleter<Release>>;

} // namespace centipede
