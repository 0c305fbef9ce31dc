#include "core/store/disk.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <sys/statvfs.h>

namespace centipede {
namespace {

class RealFile final : public File {
public:
    RealFile(Descriptor descriptor, std::shared_ptr<const Descriptor> folder, Path path)
        : descriptor_(std::move(descriptor)), folder_(std::move(folder)), path_(std::move(path)) {}

    Status append(ByteView bytes) override { return writeAll(descriptor_, bytes, path_); }

    Status appendBoth(ByteView head, ByteView body) override {
        const auto piece = [](ByteView bytes) {
            return iovec{const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
        };
        const std::array pieces{piece(head), piece(body)};
        const auto written = static_cast<std::size_t>(
            std::max<ssize_t>(::writev(descriptor_.get(), pieces.data(), pieces.size()), 0));
        // These finish a short write, or name the cause of a failed one.
        const std::size_t ofHead = std::min(written, head.size());
        CENTIPEDE_CHECK(append(head.subspan(ofHead)));
        return append(body.subspan(written - ofHead));
    }

    Result<std::string> read(std::uint64_t offset, std::size_t size) override {
        std::string bytes;
        bytes.resize_and_overwrite(size, [size](char*, std::size_t) { return size; });
        std::size_t done = 0;
        while (done < size) {
            const ssize_t count = ::pread(descriptor_.get(), &bytes[done], size - done,
                                          static_cast<off_t>(offset + done));
            if (count == 0) {
                break;
            }
            if (count > 0) {
                done += static_cast<std::size_t>(count);
            } else if (errno != EINTR) {
                return systemFailure("read", path_);
            }
        }
        bytes.resize(done);
        return bytes;
    }

    Result<std::uint64_t> size() override {
        struct stat facts{};
        if (::fstat(descriptor_.get(), &facts) != 0) {
            return systemFailure("measure", path_);
        }
        return static_cast<std::uint64_t>(facts.st_size);
    }

    Status sync() override {
        if (::fdatasync(descriptor_.get()) != 0 ||
            (!nameSynced_ && ::fsync(folder_->get()) != 0 && errno != EINVAL)) {
            return systemFailure("sync", path_);
        }
        nameSynced_ = true;
        return {};
    }

private:
    Descriptor descriptor_;
    std::shared_ptr<const Descriptor> folder_;
    Path path_;
    std::atomic<bool> nameSynced_ = false;
};

class FolderDisk final : public Disk {
public:
    FolderDisk(Path path, Descriptor folder)
        : path_(std::move(path)), folder_(std::make_shared<Descriptor>(std::move(folder))) {}

    Result<std::vector<std::string>> list() override {
        std::vector<std::string> names;
        std::error_code error;
        for (std::filesystem::directory_iterator entry(path_, error), end; !error && entry != end;
             entry.increment(error)) {
            names.push_back(entry->path().filename());
        }
        if (error) {
            return fail(Fault::Io, "could not list {}: {}", path_.native(), error.message());
        }
        return names;
    }

    Result<std::shared_ptr<File>> create(const std::string& name) override {
        return openWith(name, O_RDWR | O_CREAT | O_EXCL | O_APPEND);
    }

    Result<std::shared_ptr<File>> open(const std::string& name) override {
        return openWith(name, O_RDONLY);
    }

    Status remove(const std::string& name) override {
        if (::unlinkat(folder_->get(), name.c_str(), 0) != 0 && errno != ENOENT) {
            return systemFailure("remove", path_ / name);
        }
        return {};
    }

    Status replace(const std::string& name, std::string_view content) override {
        return replaceFile(path_ / name, content);
    }

    Result<std::uint64_t> freeBytes() override {
        struct statvfs facts{};
        if (::fstatvfs(folder_->get(), &facts) != 0) {
            return systemFailure("measure", path_);
        }
        return std::uint64_t{facts.f_bavail} * facts.f_frsize;
    }

private:
    Result<std::shared_ptr<File>> openWith(const std::string& name, int flags) {
        CENTIPEDE_TRY(Descriptor descriptor, openFile(path_ / name, flags));
        return std::make_shared<RealFile>(std::move(descriptor), folder_, path_ / name);
    }

    Path path_;
    std::shared_ptr<const Descriptor> folder_;
};

class DiskSection final : public Disk {
public:
    DiskSection(Disk& whole, std::string prefix) : whole_(whole), prefix_(std::move(prefix)) {}

    Result<std::vector<std::string>> list() override {
        CENTIPEDE_TRY(std::vector<std::string> names, whole_.list());
        std::erase_if(names,
                      [this](const std::string& name) { return !name.starts_with(prefix_); });
        for (std::string& name : names) {
            name.erase(0, prefix_.size());
        }
        return names;
    }
    Result<std::shared_ptr<File>> create(const std::string& name) override {
        return whole_.create(prefix_ + name);
    }
    Result<std::shared_ptr<File>> open(const std::string& name) override {
        return whole_.open(prefix_ + name);
    }
    Status remove(const std::string& name) override { return whole_.remove(prefix_ + name); }
    Status replace(const std::string& name, std::string_view content) override {
        return whole_.replace(prefix_ + name, content);
    }
    Result<std::uint64_t> freeBytes() override { return whole_.freeBytes(); }

private:
    Disk& whole_;
    std::string prefix_;
};

} // namespace

Status File::appendBoth(ByteView head, ByteView body) {
    return append(asBytes(toString(head).append(asText(body))));
}

std::unique_ptr<Disk> sectionOf(Disk& disk, std::string prefix) {
    return std::make_unique<DiskSection>(disk, std::move(prefix));
}

Result<std::unique_ptr<Disk>> openFolderAsDisk(const Path& folder) {
    CENTIPEDE_TRY(Descriptor descriptor, openFile(folder, O_RDONLY | O_DIRECTORY));
    return std::make_unique<FolderDisk>(folder, std::move(descriptor));
}

} // namespace centipede
