#include "core/drive/local_files.hpp"

#include "core/base/text.hpp"
#include "core/crypto/primitives.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace centipede::drive {
namespace {

Stamp stampOf(const struct stat& facts) {
    return {static_cast<std::uint64_t>(facts.st_size),
            std::int64_t{facts.st_mtim.tv_sec} * 1'000'000'000 + facts.st_mtim.tv_nsec};
}

std::unexpected<Error> changedMeanwhile(const Path& path) {
    return fail(Fault::Io, "{} changed while it was being read. Try again", path.native());
}

} // namespace

Result<SourceFile> SourceFile::open(const Path& path) {
    SourceFile source;
    source.path_ = path;
    CENTIPEDE_TRY(source.file_,
                  openFile(path, O_RDONLY | O_NONBLOCK).transform_error([](Error why) {
                      return Error{Fault::BadInput, std::move(why.message)};
                  }));
    struct stat facts{};
    if (::fstat(source.file_.get(), &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return fail(Fault::BadInput, "{} is not an ordinary file", path.native());
    }
    source.stamp_ = stampOf(facts);
    return source;
}

Status SourceFile::read(std::uint64_t offset, ByteSpan into) const {
    while (!into.empty()) {
        const ssize_t got =
            ::pread(file_.get(), into.data(), into.size(), static_cast<off_t>(offset));
        if (got == 0 || (got < 0 && errno != EINTR)) {
            return got == 0 ? changedMeanwhile(path_) : systemFailure("read", path_);
        }
        const auto count = static_cast<std::size_t>(std::max<ssize_t>(got, 0));
        into = into.subspan(count);
        offset += count;
    }
    return {};
}

Status SourceFile::checkUnchanged() const {
    struct stat facts{};
    return ::fstat(file_.get(), &facts) == 0 && stampOf(facts) == stamp_ ? Status()
                                                                         : changedMeanwhile(path_);
}

Result<std::unique_ptr<TargetFile>> TargetFile::create(const Path& path) {
    std::error_code ignored;
    const auto status = std::filesystem::status(path, ignored);
    if (exists(status) && !is_regular_file(status)) {
        return fail(Fault::BadInput, "{} is not a file that can be replaced", path.native());
    }
    const Path folder = std::filesystem::absolute(path, ignored).parent_path();
    if (!path.has_filename() || !std::filesystem::is_directory(folder, ignored)) {
        return fail(Fault::BadInput, "there is no folder {}", folder.native());
    }
    auto target = std::make_unique<TargetFile>();
    target->path_ = path;
    // Always the same name, so that the next try clears away what a killed one left.
    const Path partial =
        folder / fmt::format(".centipede-{}.part",
                             toHex(sha256({asBytes(path.filename().native())})).substr(0, 16));
    if (const Result<Descriptor> left = openFile(partial, O_RDONLY | O_NONBLOCK | O_NOFOLLOW)) {
        if (::flock(left->get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            return fail(Fault::Unavailable, "another program is writing {}", path.native());
        }
        std::filesystem::remove(partial, ignored);
    }
    CENTIPEDE_TRY(
        target->file_,
        openFile(partial, O_WRONLY | O_CREAT | O_EXCL).transform_error([&](const Error& why) {
            return Error{why.fault, fmt::format("could not write {}{}", path.native(),
                                                why.message.substr(why.message.rfind(':')))};
        }));
    ::flock(target->file_.get(), LOCK_EX | LOCK_NB);
    target->partial_ = partial;
    return target;
}

TargetFile::~TargetFile() {
    std::error_code ignored;
    std::filesystem::remove(partial_, ignored);
}

Status TargetFile::finish() {
    if (::fdatasync(file_.get()) != 0) {
        return systemFailure("sync", path_);
    }
    CENTIPEDE_CHECK(renamePath(partial_, path_));
    return syncFolder(std::exchange(partial_, {}).parent_path());
}

Result<std::vector<LocalFile>> filesUnder(const Path& folder) {
    std::vector<LocalFile> files;
    std::error_code error;
    std::size_t seen = 0;
    for (std::filesystem::recursive_directory_iterator at(folder, error), end; !error && at != end;
         at.increment(error)) {
        if (++seen > mostFilesInAFolder) {
            return fail(Fault::BadInput, "{} has over {} files and folders in it", folder.native(),
                        formatCount(mostFilesInAFolder));
        }
        if (struct stat facts{};
            ::lstat(at->path().c_str(), &facts) == 0 && S_ISREG(facts.st_mode)) {
            files.push_back({at->path().lexically_relative(folder).native(), stampOf(facts)});
        }
    }
    if (error) {
        return fail(Fault::BadInput, "could not read all of the folder {}: {}", folder.native(),
                    error.message());
    }
    std::ranges::sort(files, {}, &LocalFile::name);
    return files;
}

} // namespace centipede::drive
