// Something that is wrong with an export, and where. A plain value.
#pragma once

#include "core/base/time.hpp"

#include <optional>
#include <string>

namespace centipede {

struct Finding {
    /// "changed", "dropped", "added", "reordered" or "retimed", of frames; or "video", "sound",
    /// "proof", "file" or "manifest".
    std::string kind;
    std::string file;
    std::string text;
    /// From one, in the order in which the camera sent that file's frames.
    std::optional<std::size_t> frame;
    /// When the camera captured it.
    std::optional<WallTime> time;
};

inline std::string describe(const Finding& finding) {
    return finding.file.empty() ? finding.text : finding.file + ": " + finding.text;
}

} // namespace centipede
