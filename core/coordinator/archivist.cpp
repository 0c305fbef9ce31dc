#include "core/coordinator/archivist.hpp"

#include "core/archive/sealed_alerts.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/assignments.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr Duration shelfPatience = 10s;
constexpr Duration restAfterFailure = 10s;
constexpr Duration betweenComparisons = 3s;
/// On top of the overrun.
constexpr Duration transferPatience = 2min;
constexpr Duration longestBacklog = 1h;
constexpr double unmeasuredLinkBitsPerSecond = 100e6;
constexpr int mostTransfersShown = 300;
constexpr int mostOverrun = 1000;
/// Over a part's length, a link and a sync.
constexpr std::uint32_t backlogFromMs = 3000;
/// A key frame's item runs up to the next.
constexpr Duration furthestAhead = 24h;
constexpr int mostRangesHeard = 100'000;

/// No archive has the future's footage, whatever it says.
Item claimedIn(const proto::Item& message, WallTime now) {
    Item item = fromMessage(message);
    item.time.to =
        std::min(item.time.to, now + (item.series.kind == proto::Item::KEY_FRAMES ? furthestAhead
                                                                                  : Duration(1s)));
    return item;
}

} // namespace

std::vector<std::size_t> Archivist::archives() const {
    std::vector<std::size_t> nodes;
    for (const std::string& id : roster_.charter.archiving().archives()) {
        if (const auto node = roster_.find(id); node && !roster_.isRevoked(*node)) {
            nodes.push_back(*node);
        }
    }
    return nodes;
}

void Archivist::addArchives(proto::Location& location) const {
    for (const std::size_t archive : archives()) {
        if (roster_.silence(archive) < Coordinator::silentAfter) {
            describePeer(roster_.nodes[archive], *location.add_archives());
        }
    }
}

std::optional<ArchiveStanding> Archivist::standing() const {
    ArchiveStanding standing;
    for (const std::size_t archive : archives()) {
        const auto shelf = shelves_.find(archive);
        if (shelf == shelves_.end() && roster_.nodes[archive].record.address &&
            roster_.silence(archive) < shelfPatience) {
            return std::nullopt;
        }
        if (shelf != shelves_.end() &&
            roster_.silence(archive) <
                std::max(roster_.policy.replaceAfter, Coordinator::silentAfter)) {
            standing.shelves[archive] = &shelf->second;
            if (!roster_.isRetired(archive)) {
                standing.counted.insert(archive);
            }
        }
    }
    standing.copies =
        std::min<std::size_t>(roster_.charter.archiving().copies(), standing.counted.size());
    for (const auto& [id, transfer] : running_) {
        standing.spokenFor[transfer.need.item.series].add(transfer.need.item.time);
    }
    for (const auto& [item, until] : resting_) {
        standing.spokenFor[item.series].add(item.time);
    }
    for (const auto& [node, time] : lastSettled_) {
        if (roster_.nodes[node].presence.condition.unprotected_ms() >= backlogFromMs) {
            standing.settled.emplace(node, time);
        }
    }
    for (const proto::Alert& alert : watch_.alerts()) {
        standing.lastAlert = std::max(standing.lastAlert, fromMicros(alert.raised()));
    }
    return standing;
}

void Archivist::review() {
    const SteadyTime now = roster_.strand.now();
    const double budget = roster_.charter.archiving().bits_per_second();
    const bool rebudgeted = std::exchange(budget_, budget) != budget;
    std::erase_if(running_, [&](const auto& each) {
        const Running& transfer = each.second;
        const bool late =
            now > transfer.due + overrun_ * (transfer.due - transfer.began) + transferPatience;
        if (late) {
            overrun_ = std::min(2 * overrun_, mostOverrun);
            roster_.archivePlan.set_failure(
                "A transfer took far longer than it should, and is made again. The budget may be "
                "more than the uplink gives");
        }
        return late || !roster_.isOnline(transfer.archive) || (rebudgeted && !transfer.source);
    });
    std::erase_if(resting_, [now](const auto& each) { return each.second <= now; });
    proto::ArchivePlan& plan = roster_.archivePlan;
    const std::optional<ArchiveStanding> known =
        roster_.recovering || archives().empty() ? std::nullopt : standing();
    plan.set_known(known.has_value());
    if (!known) {
        return;
    }
    ArchiveNeeds needs = findArchiveNeeds(roster_, *known);
    queue_ = std::move(needs.queue);
    for (const auto& [id, transfer] : running_) {
        if (!std::ranges::contains(queue_, transfer.need.item, &ArchiveNeed::item)) {
            queue_.insert(queue_.begin(), transfer.need);
        }
    }
    plan.set_waiting_bytes(needs.waitingBytes);
    if (resting_.empty() && running_.empty()) {
        plan.clear_failure();
    }
    dispatch(*known, true);
}

void Archivist::note(std::size_t node, const proto::Report& report, bool connecting) {
    if (!roster_.charter.archiving().archives().empty() &&
        report.condition().unprotected_ms() < backlogFromMs) {
        lastSettled_[node] = roster_.strand.wallTime() -
                             std::chrono::milliseconds(report.condition().unprotected_ms());
    }
    if (!roster_.isArchive(node)) {
        return;
    }
    if (connecting) {
        std::erase_if(running_, [node](const auto& each) { return each.second.archive == node; });
    }
    for (const proto::Report::Outcome& outcome : report.outcomes()) {
        takeOutcome(node, outcome);
    }
    if (report.has_shelf()) {
        Shelf& shelf = shelves_[node] = {};
        for (const proto::Item& message :
             report.shelf().items() | std::views::take(mostRangesHeard)) {
            const Item item = claimedIn(message, roster_.strand.wallTime());
            shelf[item.series].add(item.time);
        }
    }
    if (const auto known =
            report.outcomes().empty() || roster_.recovering ? std::nullopt : standing()) {
        dispatch(*known, false);
    }
}

void Archivist::takeOutcome(std::size_t node, const proto::Report::Outcome& outcome) {
    const auto ordered = running_.find(outcome.order());
    const Item item = fromMessage(outcome.item());
    // One that an earlier coordinator ordered counts too.
    if (outcome.failure().empty() && shelves_.contains(node) &&
        (item.series.camera.text().empty() || roster_.find(item.series.camera.text()))) {
        if (TimeSet& times = shelves_[node][item.series];
            std::cmp_less(times.ranges().size(), mostRangesHeard)) {
            times.add(claimedIn(outcome.item(), roster_.strand.wallTime()).time);
        }
    }
    if (ordered == running_.end() || ordered->second.archive != node ||
        ordered->second.need.item != item) {
        return;
    }
    proto::ArchivePlan& plan = roster_.archivePlan;
    if (ordered->second.source) {
        plan.set_copied_bytes(plan.copied_bytes() + outcome.bytes());
    } else {
        plan.set_uploaded_bytes(plan.uploaded_bytes() + outcome.bytes());
    }
    running_.erase(ordered);
    if (!outcome.failure().empty()) {
        plan.set_failure(fmt::format("{} could not get an item: {}",
                                     quote(roster_.nodes[node].id().text()),
                                     printable(outcome.failure())));
        resting_.emplace_back(item, roster_.strand.now() + restAfterFailure);
    }
}

TransferProblem Archivist::network(const std::vector<Place>& places,
                                   const ArchiveStanding& standing) const {
    const auto takes = [&](const Place& place) {
        return place && standing.counted.contains(*place) &&
               whyOutOfService(roster_, *place).empty();
    };
    const auto rateOf = [this](std::size_t archive) {
        return roster_.nodes[archive].record.camera.linkBitsPerSecond.value_or(
            unmeasuredLinkBitsPerSecond);
    };
    const double share =
        roster_.charter.archiving().bits_per_second() /
        static_cast<double>(std::max<std::ptrdiff_t>(std::ranges::count_if(places, takes), 1));
    TransferProblem problem{.places = {places.size(), TransferProblem::Place()}};
    for (std::size_t to = 0; to < places.size(); ++to) {
        if (!takes(places[to])) {
            continue;
        }
        const Enrolled& archive = roster_.nodes[*places[to]];
        problem.places[to].freeBytes =
            archive.record.camera.storageBytes.value_or(TransferProblem::unlimited) -
            static_cast<double>(archive.presence.reported.heldBytes);
        for (std::size_t from = 0; from < places.size(); ++from) {
            if (from != to && (!places[from] || roster_.isOnline(*places[from]))) {
                problem.links.push_back(
                    {from, to,
                     std::min(rateOf(*places[to]), places[from] ? rateOf(*places[from]) : share)});
            }
        }
    }
    return problem;
}

void Archivist::addItem(const ArchiveNeed& need, const std::vector<Place>& places,
                        const ArchiveStanding& standing, TransferProblem& problem) const {
    TransferProblem::Item& item = problem.items.emplace_back(need.bytes);
    std::size_t copies = 0;
    for (const std::size_t holder : standing.holdersOf(need.item)) {
        item.sources.push_back(
            static_cast<std::size_t>(std::ranges::find(places, holder) - places.begin()));
        copies += standing.counted.contains(holder) ? 1U : 0U;
    }
    for (const auto& [id, transfer] : running_) {
        if (transfer.need.item != need.item) {
            continue;
        }
        ++copies;
        const auto link =
            std::ranges::find_if(problem.links, [&](const TransferProblem::Link& each) {
                return places[each.from] == transfer.source && places[each.to] == transfer.archive;
            });
        if (link != problem.links.end()) {
            item.underWay.emplace_back(
                link - problem.links.begin(),
                std::max(toSeconds(transfer.due - roster_.strand.now()), 0.1));
        }
    }
    if (copies == 0 && item.sources.empty()) {
        item.sources.push_back(0);
    }
    const bool resting =
        std::ranges::contains(resting_, need.item, [](const auto& each) { return each.first; });
    item.copies = resting ? 0 : standing.copies - std::min(copies, standing.copies);
}

Ordering Archivist::chooseOrdering(const TransferProblem& problem, bool mayCompare) {
    if (mayCompare && (roster_.strand.now() >= nextComparison_ || running_.empty())) {
        nextComparison_ = roster_.strand.now() + betweenComparisons;
        roster_.archivePlan.clear_finishes();
        std::optional<std::pair<std::size_t, double>> best;
        for (std::size_t index = 0; index < orderingCount; ++index) {
            const TransferSchedule tried = scheduleTransfers(problem, orderingAt(index));
            roster_.archivePlan.add_finishes(tried.finish);
            if (!best || tried.rank() < *best) {
                best = tried.rank();
                best_ = orderingAt(index);
            }
        }
    }
    const std::uint32_t fixed = roster_.charter.archiving().ordering();
    return fixed >= 1 && fixed <= orderingCount ? orderingAt(fixed - 1) : best_;
}

void Archivist::dispatch(const ArchiveStanding& standing, bool mayCompare) {
    std::vector<Place> places{std::nullopt};
    for (const auto& [archive, shelf] : standing.shelves) {
        places.emplace_back(archive);
    }
    TransferProblem transfers = network(places, standing);
    proto::ArchivePlan& plan = roster_.archivePlan;
    plan.set_queued(0);
    for (const ArchiveNeed& need : queue_) {
        addItem(need, places, standing, transfers);
        plan.set_queued(
            plan.queued() +
            (transfers.items.back().copies > 0 || !transfers.items.back().underWay.empty() ? 1
                                                                                           : 0));
    }
    const Ordering ordering = chooseOrdering(transfers, mayCompare);
    const TransferSchedule schedule = scheduleTransfers(transfers, ordering);
    plan.set_ordering(std::to_underlying(ordering));
    plan.clear_transfers();
    const SteadyTime now = roster_.strand.now();
    for (const TransferSchedule::Transfer& each :
         schedule.transfers | std::views::take(mostTransfersShown)) {
        const TransferProblem::Link& link = transfers.links[each.link];
        const Running transfer{queue_[each.item], places[link.from], *places[link.to], now,
                               now + fromSeconds(each.end)};
        if (each.start == 0 && !each.underWay) {
            order(transfer, link.bitsPerSecond);
        }
        proto::ArchivePlan::Transfer& shown = *plan.add_transfers();
        toMessage(transfer.need.item, *shown.mutable_item());
        shown.set_source(transfer.source ? roster_.nodes[*transfer.source].id().text() : "");
        shown.set_archive(roster_.nodes[transfer.archive].id().text());
        shown.set_bytes(transfer.need.bytes);
        shown.set_start(each.start);
        shown.set_end(each.end);
        shown.set_running(each.start == 0);
        shown.set_locked(transfer.need.locked);
    }
    plan.set_problem(problem(standing, schedule.unplaced));
}

void Archivist::order(const Running& transfer, double bitsPerSecond) {
    const Item& item = transfer.need.item;
    proto::Frame frame;
    proto::Order& order = *frame.mutable_order();
    order.set_id(++lastOrder_);
    order.set_bits_per_second(bitsPerSecond);
    toMessage(item, *order.mutable_item());
    if (transfer.source) {
        describePeer(roster_.nodes[*transfer.source], *order.mutable_lender());
    } else if (const auto camera = roster_.find(item.series.camera.text())) {
        for (const std::size_t holder : roster_.nodes[*camera].placed.everyNode()) {
            if (roster_.isOnline(holder)) {
                describePeer(roster_.nodes[holder], *order.add_holders());
            } else if (!roster_.isRevoked(holder)) {
                order.add_holders()->set_id(roster_.nodes[holder].id().text());
            }
        }
    } else {
        proto::Overview raised;
        for (const proto::Alert& alert : watch_.alerts()) {
            if (fromMicros(alert.raised()) >= item.time.from &&
                fromMicros(alert.raised()) < item.time.to) {
                *raised.add_alerts() = alert;
            }
        }
        const LiveSettings& live = *roster_.settings.live;
        auto sealed =
            sealAlerts(raised, live.authority.key, roster_.settings.readers.front(), *live.random);
        if (!sealed) {
            return;
        }
        *order.mutable_alerts() = *std::move(sealed);
    }
    running_.emplace(order.id(), transfer);
    send_(*roster_.nodes[transfer.archive].presence.client, frame);
}

std::string Archivist::problem(const ArchiveStanding& standing, std::size_t unplaced) const {
    const bool allServe = std::ranges::all_of(standing.counted, [this](std::size_t archive) {
        return whyOutOfService(roster_, archive).empty();
    });
    if (unplaced > 0 && allServe) {
        return "The archives have no room for all that is to go there. Add one, or keep fewer days";
    }
    const double seconds =
        8 * roster_.archivePlan.waiting_bytes() / roster_.charter.archiving().bits_per_second();
    return seconds > toSeconds(longestBacklog)
               ? fmt::format("What has yet to go to the archives will take {} within the budget",
                             formatSpan(seconds))
               : "";
}

} // namespace centipede
