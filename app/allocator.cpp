// jemalloc's settings.
//
// Without a background thread it gives memory back whenever a reader's threads end, and it always
// does so for large blocks. Each seek would then fault its pictures' pages in again.

#include <jemalloc/jemalloc.h>

#include <limits>

const char* malloc_conf = "background_thread:true,max_background_threads:1,oversize_threshold:0";

namespace {

/// The main thread's arena is made before that setting takes effect.
[[gnu::constructor]] void keepLargeBlocks() {
    std::size_t never = std::numeric_limits<std::size_t>::max();
    mallctl("arena.0.oversize_threshold", nullptr, nullptr, &never, sizeof(never));
}

} // namespace
