// Values by key, on a record log. Only the keys are in memory. Owned by one strand; only the job
// from `takeSyncJob` may run elsewhere.
#pragma once

#include "core/store/record_log.hpp"

namespace centipede {

class KeyedLog {
public:
    static Result<KeyedLog> open(Disk& disk, std::string prefix, LogOwner owner);

    /// These two are durable after the next sync job.
    Status put(const std::string& key, std::string_view value);
    Status erase(const std::string& key);
    /// One that is damaged counts as missing from then on.
    Result<std::string> get(const std::string& key);
    [[nodiscard]] bool contains(const std::string& key) const { return places_.contains(key); }
    /// In order, each with the bytes that it takes.
    [[nodiscard]] std::vector<std::pair<std::string, std::size_t>>
    list(const std::string& prefix, std::size_t most = SIZE_MAX) const;
    [[nodiscard]] std::size_t size() const { return places_.size(); }
    /// Reads back that many values, going on from the last call. Gives the keys of the damaged.
    std::vector<std::string> scrub(std::size_t count);

    SyncJob takeSyncJob() { return log_.takeSyncJob(); }
    void refuseWrites(Error why) { log_.refuseWrites(std::move(why)); }

    /// Has `salvage` go on until nothing that is erased by now is left on the disk. Otherwise it
    /// waits until that is half of the log.
    void purge() { purgeTo_ = litterBytes_.empty() ? 0 : litterBytes_.rbegin()->first; }
    /// Copies what still counts out of the oldest file, if that is worth it. Drop that file once
    /// the next sync job has succeeded.
    Result<std::optional<FileNumber>> salvage();
    Status drop(FileNumber file);

private:
    struct Place {
        LogPlace at;
        std::size_t bytes = 0;
    };

    explicit KeyedLog(RecordLog log) : log_(std::move(log)) {}

    Status append(const std::string& marked, std::string_view value);
    void note(std::string_view marked, LogPlace place, std::size_t bytes);

    RecordLog log_;
    std::map<std::string, Place> places_;
    std::uint64_t liveBytes_ = 0;
    std::map<FileNumber, std::uint64_t> litterBytes_;
    FileNumber purgeTo_ = 0;
    std::string scrubbedTo_;
};

} // namespace centipede
