#include "core/node/shipper.hpp"

namespace centipede {
namespace {

/// Of whole parts. At k = 8, a holder then has its next group while it syncs the last.
constexpr std::uint64_t congestedBytes = 12 * mebibyte;
constexpr Duration spoolSyncInterval = 1s;

} // namespace

Shipper::Shipper(Strand& strand, Transport& transport, Spool spool)
    : strand_(strand), transport_(transport), spool_(std::move(spool)), syncTimer_(strand) {}

void Shipper::setHolders(const std::vector<CameraId>& holders,
                         const std::map<CameraId, Endpoint>& addresses) {
    if (std::exchange(holders_, holders) != holders) {
        // A link sends only what is newer or older than all that it has sent, so each begins
        // afresh.
        rejected_ = undelivered() - spool_.abandonedParts();
        links_.clear();
        spool_.redirect(holders);
    }
    for (const auto& [holder, address] : addresses) {
        if (!std::ranges::contains(holders, holder)) {
            continue;
        }
        HolderLink& link =
            links_.try_emplace(holder, strand_, transport_, spool_, holder).first->second;
        link.setRecording(recording_);
        link.setAddress(address);
    }
}

void Shipper::setRecording(bool recording) {
    recording_ = recording;
    for (auto& [holder, link] : links_) {
        link.setRecording(recording);
        link.pump();
    }
}

void Shipper::ship(SealedPart part, const std::vector<CameraId>& holders) {
    const Status spooled = spool_.add(std::move(part), holders);
    spoolProblem_ = spooled ? "" : spooled.error().message;
    for (auto& [holder, link] : links_) {
        link.pump();
    }
    if (!syncTimer_.isRunning()) {
        syncIfStillWaiting();
    }
}

/// Holders usually acknowledge within the interval, and then the card is spared the sync. Those
/// that are connected get longer, since a busy one syncs seldom.
void Shipper::syncIfStillWaiting() {
    const std::optional<Ticket> oldest = spool_.oldestTicket();
    const bool connected = std::ranges::all_of(holders_, [this](const CameraId& holder) {
        const auto link = links_.find(holder);
        return link != links_.end() && link->second.isConnected() && link->second.problem().empty();
    });
    if (oldest && *oldest <= (connected ? newestAtLooks_.back() : newestAtLooks_.front())) {
        strand_.offload(
            [sync = spool_.takeSyncJob(), report = lifetime_.guard([this](const Status& synced) {
                spoolProblem_ = synced ? spoolProblem_ : synced.error().message;
            })]() -> Task { return std::bind_front(report, sync()); });
    }
    std::shift_right(newestAtLooks_.begin(), newestAtLooks_.end(), 1);
    newestAtLooks_.front() = spool_.newestTicket();
    if (oldest) {
        syncTimer_.start(spoolSyncInterval, [this] { syncIfStillWaiting(); });
    }
}

bool Shipper::isCongested() const {
    return std::ranges::any_of(links_, [this](const auto& each) {
        return each.second.isConnected() && spool_.backlogBytes(each.first) > congestedBytes;
    });
}

std::size_t Shipper::undelivered() const {
    std::size_t count = spool_.abandonedParts() + rejected_;
    for (const auto& [holder, link] : links_) {
        count += link.rejected();
    }
    return count;
}

std::vector<LinkQuality> Shipper::links() const {
    std::vector<LinkQuality> qualities;
    for (const CameraId& holder : holders_) {
        const auto link = links_.find(holder);
        qualities.push_back(link == links_.end() ? LinkQuality() : link->second.quality());
    }
    return qualities;
}

std::string Shipper::problem() const {
    if (!spoolProblem_.empty()) {
        return spoolProblem_;
    }
    const auto troubled = std::ranges::find_if(
        links_, [](const auto& each) { return !each.second.problem().empty(); });
    return troubled == links_.end() ? "" : troubled->second.problem();
}

} // namespace centipede
