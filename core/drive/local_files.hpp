// Files on this computer, on their way into the drive and out of it. One thread each.
#pragma once

#include "core/base/files.hpp"

namespace centipede::drive {

inline constexpr std::size_t mostFilesInAFolder = 50'000;

/// What tells that a file has changed.
struct Stamp {
    std::uint64_t size = 0;
    /// In nanoseconds since 1970.
    std::int64_t modified = 0;

    bool operator==(const Stamp&) const = default;
};

class SourceFile {
public:
    /// Only an ordinary file will do, since it may be read more than once.
    static Result<SourceFile> open(const Path& path);

    [[nodiscard]] std::uint64_t size() const { return stamp_.size; }
    Status read(std::uint64_t offset, ByteSpan into) const;
    [[nodiscard]] Status checkUnchanged() const;

private:
    Path path_;
    Descriptor file_;
    Stamp stamp_;
};

/// It takes its name only when it is whole, and is removed otherwise.
class TargetFile {
public:
    static Result<std::unique_ptr<TargetFile>> create(const Path& path);

    TargetFile() = default;
    TargetFile(const TargetFile&) = delete;
    TargetFile& operator=(const TargetFile&) = delete;
    ~TargetFile();

    Status write(ByteView bytes) const { return writeAll(file_, bytes, path_); }
    Status finish();

private:
    Path path_;
    Path partial_;
    Descriptor file_;
};

struct LocalFile {
    /// From the folder, with slashes.
    std::string name;
    Stamp stamp;
};

/// Its ordinary files at any depth, by name. Links are not followed.
Result<std::vector<LocalFile>> filesUnder(const Path& folder);

} // namespace centipede::drive
