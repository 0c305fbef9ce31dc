#include "core/base/files.hpp"

#include "core/base/text.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace centipede {

namespace {

Status replaceWithMode(const Path& path, std::string_view content, mode_t mode) {
    const Path draft = path.native() + ".new";
    const Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode));
    if (file.get() < 0) {
        return systemFailure("write", path);
    }
    Status done = writeAll(file, asBytes(content), path)
                      .and_then([&] {
                          return ::fsync(file.get()) == 0 ? Status() : systemFailure("sync", path);
                      })
                      .and_then([&] { return renamePath(draft, path); });
    if (!done) {
        ::unlink(draft.c_str());
    }
    return done;
}

} // namespace

Descriptor::~Descriptor() {
    if (number_ >= 0) {
        ::close(number_);
    }
}

std::unexpected<Error> systemFailure(std::string_view operation, const Path& path) {
    const int code = errno;
    return fail(code == ENOENT ? Fault::NotFound : Fault::Io, "could not {} {}: {}", operation,
                printable(path.native(), 1000), std::generic_category().message(code));
}

Result<Descriptor> openFile(const Path& path, int flags) {
    const int number = ::open(path.c_str(), flags | O_CLOEXEC, 0600);
    if (number < 0) {
        return systemFailure("open", path);
    }
    return Descriptor(number);
}

Status writeAll(const Descriptor& file, ByteView bytes, const Path& path) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
        if (written >= 0) {
            bytes = bytes.subspan(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            return systemFailure("write", path);
        }
    }
    return {};
}

Result<std::string> readFile(const Path& path, std::size_t maxBytes) {
    CENTIPEDE_TRY(const Descriptor file, openFile(path, O_RDONLY));
    std::string content;
    std::array<char, 16 * kibibyte> block{};
    while (content.size() <= maxBytes) {
        const ssize_t count = ::read(file.get(), block.data(), block.size());
        if (count == 0) {
            return content;
        }
        if (count > 0) {
            content.append(block.data(), static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            return systemFailure("read", path);
        }
    }
    return fail(Fault::BadInput, "{} is larger than the limit of {} KiB", path.native(),
                maxBytes / kibibyte);
}

Status replaceFile(const Path& path, std::string_view content) {
    return replaceWithMode(path, content, 0600);
}

Status replacePublicFile(const Path& path, std::string_view content) {
    return replaceWithMode(path, content, 0666);
}

Status renamePath(const Path& from, const Path& to) {
    if (::rename(from.c_str(), to.c_str()) != 0) {
        return systemFailure("move into place", to);
    }
    return syncFolder(to.parent_path());
}

Status syncFolder(const Path& folder) {
    CENTIPEDE_TRY(const Descriptor handle,
                  openFile(folder.empty() ? "." : folder, O_RDONLY | O_DIRECTORY));
    // Some file systems cannot sync a folder, and say so with EINVAL.
    if (::fsync(handle.get()) != 0 && errno != EINVAL) {
        return systemFailure("sync", folder);
    }
    return {};
}

Status makeFolders(const Path& folder) {
    std::error_code error;
    const bool made = std::filesystem::create_directories(folder, error);
    if (error) {
        return fail(Fault::Io, "could not make the folder {}: {}", folder.native(),
                    error.message());
    }
    return made ? syncFolder(folder.parent_path()) : Status{};
}

bool pathExists(const Path& path) {
    std::error_code error;
    return std::filesystem::exists(path, error);
}

} // namespace centipede
