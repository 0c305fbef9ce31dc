// What a stress test puts between an emulated node and its source or its disk.
#pragma once

#include "core/node/source.hpp"
#include "core/store/disk.hpp"

#include <atomic>

namespace centipede {

/// Adds a track of test data at whatever the rate then is, which any thread may change.
std::unique_ptr<Source> padded(std::unique_ptr<Source> source,
                               std::shared_ptr<const std::atomic<double>> bitsPerSecond);

/// While it is full, it has room only for as much as has been removed since. Owned by its node's
/// strand.
class FillableDisk final : public Disk {
public:
    explicit FillableDisk(std::unique_ptr<Disk> real) : real_(std::move(real)) {}

    void setFull(bool full);

    Result<std::vector<std::string>> list() override { return real_->list(); }
    Result<std::shared_ptr<File>> create(const std::string& name) override;
    Result<std::shared_ptr<File>> open(const std::string& name) override {
        return real_->open(name);
    }
    Status remove(const std::string& name) override;
    Status replace(const std::string& name, std::string_view content) override {
        return real_->replace(name, content);
    }
    Result<std::uint64_t> freeBytes() override { return room_ ? *room_ : real_->freeBytes(); }

private:
    std::unique_ptr<Disk> real_;
    std::optional<std::uint64_t> room_;
};

/// Flips bits in the shards of a node's store, as a worn card does. False if it has none.
Result<bool> flipHeldBits(const Path& store, std::uint64_t seed);

} // namespace centipede
