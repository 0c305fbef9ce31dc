// A disk in memory that can lose power, fill up and fail to sync.
#pragma once

#include "core/store/disk.hpp"

#include "core/base/random.hpp"
#include <map>

namespace centipede {

class MemoryDisk final : public Disk {
public:
    struct Content {
        std::string bytes;
        /// Unset until the first sync, before which not even the name is durable.
        std::optional<std::size_t> synced;
    };

    std::map<std::string, std::shared_ptr<Content>> files;
    /// An append that does not fit is written as far as it does.
    std::size_t capacity = std::numeric_limits<std::size_t>::max();
    std::size_t reads = 0;
    bool syncsFail = false;
    /// As if the program never called for them.
    bool syncsIgnored = false;

    /// Drops all that no sync has covered. With `tearing`, some of that is left, perhaps as zeros.
    void cutPower(SeededRandom* tearing = nullptr);
    [[nodiscard]] std::size_t usedBytes() const;

    Result<std::vector<std::string>> list() override;
    Result<std::shared_ptr<File>> create(const std::string& name) override;
    Result<std::shared_ptr<File>> open(const std::string& name) override;
    Result<std::uint64_t> freeBytes() override {
        return capacity - std::min(capacity, usedBytes());
    }
    Status remove(const std::string& name) override;
    Status replace(const std::string& name, std::string_view content) override;
};

} // namespace centipede
