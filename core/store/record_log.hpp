// An append-only log over numbered files. Space comes back only by dropping a whole file.
// Owned by one strand; only the job from `takeSyncJob` may run elsewhere.
#pragma once

#include "core/store/record_file.hpp"

#include <map>
#include <optional>
#include <set>

namespace centipede {

using FileNumber = std::uint32_t;

struct LogPlace {
    FileNumber file = 0;
    std::uint32_t offset = 0;

    auto operator<=>(const LogPlace&) const = default;
};

/// Whose card this is. Every file begins with it.
struct LogOwner {
    std::string site;
    std::string node;
};

using SyncJob = std::function<Status()>;

/// Each lane fills a file of its own, so that records of different ages can be dropped apart.
enum class Lane : std::uint8_t { Main, Side };

class RecordLog {
public:
    static constexpr std::uint32_t version = 1;
    using Visitor = std::function<void(std::string_view key, LogPlace place, std::size_t size)>;
    /// True if the caller knows already what the file holds, and that it is synced.
    using Shortcut = std::function<bool(FileNumber file, std::uint64_t fileBytes)>;

    /// Its files are PREFIX-00000001.log and so on. The disk must outlive it.
    RecordLog(Disk& disk, std::string prefix, LogOwner owner);

    /// Visits what earlier runs left, in order. Call once, first. Refuses another node's files.
    Status recover(const Visitor& visit, const Shortcut& isKnown = {});
    /// Visits one file's records again.
    Status scan(FileNumber number, const Visitor& visit);

    /// The file that the next record will go to: a new one once the present one has `fileBytes`.
    /// Files of earlier runs are never appended to, so a torn tail needs no repair.
    Result<FileNumber> prepare(std::uint64_t fileBytes, Lane lane = Lane::Main);
    /// Where the next record will go, after `prepare`.
    [[nodiscard]] LogPlace end() const {
        return {active_.front().number, static_cast<std::uint32_t>(active_.front().size)};
    }
    /// Call `prepare` first.
    Result<LogPlace> append(std::string_view key, ByteView body, Lane lane = Lane::Main);
    /// The next records begin new files.
    void closeFiles() { active_ = {}; }

    /// A job that makes everything appended so far durable.
    SyncJob takeSyncJob();
    /// After a failed sync the kernel may have dropped the data, so no later sync can vouch for it.
    void refuseWrites(Error why) { refusal_ = std::move(why); }
    [[nodiscard]] Status checkWritable() const {
        return refusal_ ? std::unexpected(*refusal_) : Status();
    }

    Result<Record> read(LogPlace place);
    Result<std::string> readKey(LogPlace place);

    [[nodiscard]] const std::set<FileNumber>& files() const { return files_; }
    [[nodiscard]] bool isWriting(FileNumber file) const { return writerOf(file) != nullptr; }
    /// Whether recovery passed over something in a file that is still kept.
    [[nodiscard]] bool isDamaged() const { return !damaged_.empty(); }
    [[nodiscard]] bool isDamaged(FileNumber file) const { return damaged_.contains(file); }
    void noteDamaged(FileNumber file) { damaged_.insert(file); }
    Result<std::uint64_t> sizeOf(FileNumber file);
    /// The key of each file's first record.
    [[nodiscard]] std::string label() const;
    Status dropOldest() { return drop(*files_.begin()); }
    Status drop(FileNumber file);
    [[nodiscard]] Disk& disk() const { return *disk_; }

private:
    struct Active {
        std::shared_ptr<File> file;
        FileNumber number = 0;
        std::uint64_t size = 0;
    };

    [[nodiscard]] File* writerOf(FileNumber number) const;
    [[nodiscard]] std::string nameOf(FileNumber number) const;
    [[nodiscard]] Status checkLabel(std::string_view key, FileNumber number) const;
    Status recoverFile(FileNumber number, const Visitor& visit, const Shortcut& isKnown);
    Result<File*> fileAt(LogPlace place);

    Disk* disk_;
    std::string prefix_;
    LogOwner owner_;
    std::set<FileNumber> files_;
    FileNumber newest_ = 0;
    std::array<Active, 2> active_{};
    std::map<FileNumber, std::shared_ptr<File>> unsynced_;
    std::shared_ptr<File> reading_;
    FileNumber readingNumber_ = 0;
    std::set<FileNumber> damaged_;
    std::optional<Error> refusal_;
};

} // namespace centipede
