// One folder of files, as a node sees its card. Passed in, so that tests can make it fail.
#pragma once

#include "core/base/bytes.hpp"
#include "core/base/files.hpp"
#include "core/base/result.hpp"

#include <memory>
#include <string>
#include <vector>

namespace centipede {

/// `sync` may run on another thread while the owner appends and reads.
class File {
public:
    virtual ~File() = default;

    virtual Status append(ByteView bytes) = 0;
    /// As one append of the two together.
    virtual Status appendBoth(ByteView head, ByteView body);
    /// Fewer bytes come back only at the end of the file.
    virtual Result<std::string> read(std::uint64_t offset, std::size_t size) = 0;
    virtual Result<std::uint64_t> size() = 0;
    /// Returns when the file's name, and all appended before the call, would survive a power cut.
    virtual Status sync() = 0;
};

class Disk {
public:
    virtual ~Disk() = default;

    virtual Result<std::vector<std::string>> list() = 0;
    /// Fails if the file exists.
    virtual Result<std::shared_ptr<File>> create(const std::string& name) = 0;
    virtual Result<std::shared_ptr<File>> open(const std::string& name) = 0;
    virtual Status remove(const std::string& name) = 0;
    /// All at once, and durably.
    virtual Status replace(const std::string& name, std::string_view content) = 0;
    virtual Result<std::uint64_t> freeBytes() = 0;
};

/// The folder must exist: a card that is not mounted is never begun afresh.
Result<std::unique_ptr<Disk>> openFolderAsDisk(const Path& folder);
/// Those of the disk's files whose names begin so, as if they were all. The disk must outlive it.
std::unique_ptr<Disk> sectionOf(Disk& disk, std::string prefix);

} // namespace centipede
