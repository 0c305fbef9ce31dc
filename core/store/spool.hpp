// A camera's sealed parts, kept until every holder has acknowledged its shard. Each holder has its
// own queue, so a slow one delays no other. Owned by one strand.
#pragma once

#include "core/part/part.hpp"
#include "core/store/record_log.hpp"

#include <map>

namespace centipede {

/// Numbers the parts in the spool, from one.
using Ticket = std::uint64_t;

class Spool {
public:
    struct Parcel {
        Ticket ticket = 0;
        Shard shard;
    };

    /// Past `limitBytes` the oldest parts are given up. After a crash, what was acknowledged since
    /// the last sync is sent again; holders know what they have.
    static Result<Spool> open(Disk& disk, LogOwner owner, std::uint64_t limitBytes);

    /// An error says that the part is only in memory. It is still sent.
    Status add(SealedPart part, const std::vector<CameraId>& holders);
    /// The holder's first shard after a ticket, and its last before one.
    std::optional<Parcel> next(const CameraId& holder, Ticket after);
    std::optional<Parcel> previous(const CameraId& holder, Ticket before);
    void acknowledge(const CameraId& holder, Ticket ticket);

    /// What waits for a node that is no longer a holder goes to the one that has its place.
    void redirect(const std::vector<CameraId>& holders);

    SyncJob takeSyncJob();
    /// Removes the files if nothing waits, or else notes who has what, so that a clean restart
    /// sends nothing twice.
    void tidy();

    [[nodiscard]] std::size_t waitingParts() const { return parts_.size(); }
    [[nodiscard]] std::optional<Ticket> oldestTicket() const;
    [[nodiscard]] Ticket newestTicket() const { return lastTicket_; }
    [[nodiscard]] std::vector<CameraId> awaitedHolders() const;
    [[nodiscard]] bool isWaiting(Ticket ticket) const { return parts_.contains(ticket); }
    /// No later part has been given up.
    [[nodiscard]] Ticket lastAbandoned() const { return lastAbandoned_; }
    /// The footage that fewer than k holders have acknowledged.
    [[nodiscard]] Duration unprotected() const;
    /// The size of the parts that wait for this holder.
    [[nodiscard]] std::uint64_t backlogBytes(const CameraId& holder) const;
    /// Parts that left without every holder's acknowledgement.
    [[nodiscard]] std::size_t abandonedParts() const { return abandoned_; }

private:
    struct Waiting {
        std::optional<LogPlace> place;
        std::size_t size = 0;
        std::size_t holders = 0;
        /// How many holders it can do without, and how much footage it is.
        std::size_t spare = 0;
        Duration length{};
    };

    struct Queue {
        /// Tickets, with the shard that this holder gets.
        std::map<Ticket, std::size_t> shards;
        std::uint64_t bytes = 0;
    };

    Spool(RecordLog log, std::uint64_t limitBytes)
        : log_(std::move(log)), limitBytes_(limitBytes) {}

    Ticket enqueue(Waiting waiting, const std::vector<CameraId>& holders);
    Result<LogPlace> write(const SealedPart& part, const std::vector<CameraId>& holders);
    Result<const SealedPart*> load(Ticket ticket);
    void remember(Ticket ticket, SealedPart part);
    void uncache(Ticket ticket);
    void forget(Ticket ticket);
    void abandon(Ticket ticket);
    void dropFinishedFiles();
    void noteProgress();
    std::optional<Parcel> pack(Ticket ticket, std::size_t index);

    RecordLog log_;
    std::uint64_t limitBytes_;
    Ticket lastTicket_ = 0;
    std::map<Ticket, Waiting> parts_;
    std::uint64_t waitingBytes_ = 0;
    std::map<CameraId, Queue> queues_;
    /// The newest parts, so that in ordinary running the spool is never read.
    std::map<Ticket, SealedPart> cache_;
    std::size_t cachedBytes_ = 0;
    std::size_t abandoned_ = 0;
    Ticket lastAbandoned_ = 0;
};

} // namespace centipede
