// Whole-file operations on the real file system. Errors name the operation and the file.
#pragma once

#include "core/base/bytes.hpp"
#include "core/base/result.hpp"

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace centipede {

using Path = std::filesystem::path;

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    [[nodiscard]] int get() const { return number_; }

private:
    int number_ = -1;
};

/// The error in errno, as "could not OPERATION PATH: reason".
std::unexpected<Error> systemFailure(std::string_view operation, const Path& path);

/// New files are for their owner alone.
Result<Descriptor> openFile(const Path& path, int flags);
Status writeAll(const Descriptor& file, ByteView bytes, const Path& path);
Result<std::string> readFile(const Path& path, std::size_t maxBytes);

/// Replaces the file all at once, and returns when the new one would survive a power cut.
Status replaceFile(const Path& path, std::string_view content);
/// The same for a file that is meant to be handed on: others may read it, as the umask allows.
Status replacePublicFile(const Path& path, std::string_view content);
Status renamePath(const Path& from, const Path& to);
Status syncFolder(const Path& folder);
Status makeFolders(const Path& folder);
bool pathExists(const Path& path);

} // namespace centipede
