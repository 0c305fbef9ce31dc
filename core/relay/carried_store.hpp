// The bundles that a node keeps until their receipts come, and those receipts. Both outlast a
// restart. Owned by one strand.
#pragma once

#include "core/relay/bundle.hpp"
#include "core/store/record_log.hpp"

#include <deque>

namespace centipede {

struct Carried {
    /// Another node has it, or would not take it. It is not offered there again until then.
    struct Handing {
        CameraId node;
        SteadyTime until;
        /// It is one of the copies that travel.
        bool routed = false;
    };

    BundleId id{};
    BundleId lock{};
    CameraId source;
    CameraId destination;
    std::uint32_t copies = 1;
    std::uint32_t bytes = 0;
    Duration life{};
    WallTime expires;
    LogPlace place;

    /// These three are forgotten in a restart. Those who gave it are owed its receipt.
    std::vector<CameraId> givers;
    std::vector<Handing> handings;
    bool offered = false;

    [[nodiscard]] Duration ageAt(WallTime now) const {
        return std::max(life - (expires - now), Duration());
    }
};

class CarriedStore {
public:
    /// It rises with each bundle.
    using Serial = std::uint64_t;

    struct Queue {
        /// By source: where it says that the destination is, and how many bundles it has here.
        std::map<CameraId, std::pair<std::optional<Endpoint>, std::size_t>> sources;
        std::set<Serial> serials;
    };

    /// Its memory has an entry for each.
    static constexpr std::size_t mostBundles = 300'000;
    /// Each is tried again and again. A camera has at most 255 holders.
    static constexpr std::size_t mostDestinations = 2048;
    static constexpr std::size_t mostDestinationsOfOne = 300;
    static constexpr std::size_t mostReceipts = 50'000;

    static Result<CarriedStore> open(Disk& disk, LogOwner owner);

    void setRoom(std::uint64_t bytes) { room_ = bytes; }
    /// No source gets more than is left for the others. A little more is kept for word to the
    /// coordinator.
    [[nodiscard]] bool hasRoom(const CameraId& source, const CameraId& destination,
                               std::size_t bytes) const;
    /// It must be checked already, and have its certificate. It is durable after the next sync job.
    Result<Carried*> add(const proto::Label& label, const proto::Bundle& bundle, WallTime now);
    /// Drops it if it cannot be read back.
    std::optional<proto::Bundle> load(Serial serial);
    /// Drops its bundle, if that is here, and keeps it in its place.
    void close(proto::Receipt receipt, WallTime expires);
    /// Drops what is past its life, and the files that nothing needs. Run a sync job before the
    /// next call.
    void tidy(WallTime now);
    SyncJob takeSyncJob() { return log_.takeSyncJob(); }
    void refuseWrites(Error why) { log_.refuseWrites(std::move(why)); }

    [[nodiscard]] Serial serialOf(const BundleId& id) const;
    /// Null if it has gone. Zero is no bundle's serial.
    [[nodiscard]] Carried* find(Serial serial);
    [[nodiscard]] const proto::Receipt* receiptOf(const BundleId& id) const;
    /// By destination. None is empty.
    [[nodiscard]] const std::map<CameraId, Queue>& queues() const { return queues_; }
    [[nodiscard]] std::uint64_t bytesBesides(const CameraId& source) const;
    [[nodiscard]] std::uint64_t diskBytes() const;
    [[nodiscard]] bool isBare() const { return log_.files().empty() && receipts_.empty(); }

private:
    struct Share {
        std::size_t bundles = 0;
        std::size_t destinations = 0;
        std::uint64_t bytes = 0;
    };
    struct FileUse {
        std::uint64_t bytes = 0;
        /// Of the bundles that are still here.
        std::uint64_t liveBytes = 0;
        /// Of its receipts.
        WallTime lastExpiry;
    };

    explicit CarriedStore(RecordLog log) : log_(std::move(log)) {}

    Carried& index(const proto::Label& label, WallTime expires, LogPlace place, std::size_t bytes);
    void remember(proto::Receipt receipt, WallTime expires);
    void forgetOldestReceipt();
    void remove(Serial serial);
    void moveOutOf(FileNumber file);
    Result<LogPlace> write(const proto::CarriedRecord& key, ByteView body, Lane lane);

    RecordLog log_;
    std::uint64_t room_ = 0;
    Serial lastSerial_ = 0;
    std::map<Serial, Carried> bundles_;
    std::map<BundleId, Serial> serials_;
    std::map<CameraId, Queue> queues_;
    std::map<CameraId, Share> shares_;
    std::map<FileNumber, FileUse> files_;
    std::map<BundleId, proto::Receipt> receipts_;
    /// Oldest first.
    std::deque<std::pair<BundleId, WallTime>> closed_;
    std::size_t replyBytes_ = 0;
};

} // namespace centipede
