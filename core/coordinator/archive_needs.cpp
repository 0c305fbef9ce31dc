#include "core/coordinator/archive_needs.hpp"

namespace centipede {
namespace {

constexpr Duration itemLength = 1min;
/// Locked footage leaves in shorter items while it is being recorded.
constexpr Duration lockedStep = 10s;
constexpr Duration arrivalMargin = 2s;
/// A camera reports once a second, so a destroyed one recorded a little past its last word.
constexpr Duration unreportedTail = 1500ms;
constexpr double usualBitsPerSecond = 2e6;
/// Whatever a camera says.
constexpr double highestBitsPerSecond = 50e6;

WallTime roundedDown(WallTime time, Duration step) {
    return time - time.time_since_epoch() % step;
}

class NeedFinder {
public:
    NeedFinder(const Roster& roster, const ArchiveStanding& standing)
        : roster_(roster), policy_(roster.charter.archiving()), standing_(standing) {
        for (const proto::Lock& lock : roster.charter.locks()) {
            for (const std::string& camera : lock.cameras()) {
                locks_[CameraId(camera)].add(
                    {fromMicros(lock.from()) - lockLeadIn, fromMicros(lock.to())});
            }
        }
        for (const proto::Archiving::Choice& choice : policy_.chosen()) {
            chosen_[CameraId(choice.camera())] = fromMicros(choice.since());
        }
    }

    ArchiveNeeds run() {
        for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
            if (roster_.nodes[node].record.head) {
                findFor(node);
            }
        }
        TimeSet alerts;
        alerts.add({fromMicros(policy_.since()),
                    policy_.alerts() ? standing_.lastAlert + 1us : earliestTime});
        compare({.kind = proto::Item::ALERTS}, alerts, 0, true);
        const bool urgent = std::ranges::any_of(
            lacks_, [](const auto& each) { return each.second.need.locked && each.second.leaves; });
        std::map<bool, std::size_t> queued;
        while (!lacks_.empty()) {
            Lack lack = lacks_.extract(lacks_.begin()).mapped();
            if ((urgent && lack.leaves && !lack.need.locked) ||
                ++queued[lack.leaves] > mostQueuedOfAKind) {
                continue;
            }
            ArchiveNeed& first = needs_.queue.emplace_back(lack.need);
            const Duration step = stepOf(first.item.series);
            first.item.time.to =
                std::min(first.item.time.to, roundedDown(first.item.time.from, step) + step);
            first.bytes = bytesOf(first.item, lack.bitsPerSecond);
            if (lack.need.item.time.from = first.item.time.to;
                lack.need.item.time.length() > Duration::zero()) {
                lacks_.emplace(lack.need.item.time.from, lack);
            }
        }
        return std::move(needs_);
    }

private:
    struct Lack {
        ArchiveNeed need;
        double bitsPerSecond = 0;
        /// No archive has it.
        bool leaves = false;
    };

    [[nodiscard]] Duration stepOf(const Series& series) const {
        if (series.kind == proto::Item::KEY_FRAMES && policy_.between_key_frames() > 0) {
            return std::chrono::milliseconds(policy_.between_key_frames());
        }
        return series.kind == proto::Item::FOOTAGE ? itemLength : Duration(std::chrono::days(1));
    }

    [[nodiscard]] double bytesOf(const Item& item, double bitsPerSecond) const {
        const double seconds = toSeconds(item.time.length());
        // A part with a key frame is about as large as a second of the stream.
        return kibibyte + bitsPerSecond / 8 *
                              (item.series.kind == proto::Item::FOOTAGE
                                   ? seconds
                                   : std::ceil(seconds / toSeconds(stepOf(item.series))));
    }

    void findFor(std::size_t node) {
        const Enrolled& self = roster_.nodes[node];
        const bool online = roster_.isOnline(node);
        const Duration unprotected =
            std::chrono::milliseconds(self.presence.condition.unprotected_ms());
        // All that starts before this is on the holders.
        const WallTime settled =
            standing_.settled.contains(node) ? standing_.settled.at(node) : now_ - unprotected;
        const WallTime held =
            std::min(self.record.head->end + (online ? Duration() : unreportedTail),
                     (online ? settled : now_) - arrivalMargin);
        const bool growing = online ? self.presence.reported.recording
                                    : roster_.silence(node) < 2 * Coordinator::silentAfter;
        const WallTime first = self.record.firstRecorded.value_or(earliestTime);
        const Duration expiry = roster_.policy.expireAfter;
        const WallTime kept =
            std::max(first, expiry > Duration::zero() ? now_ - expiry + expiry / 16 : earliestTime);
        const auto upTo = [&](WallTime end, Duration step) {
            return end <= held ? end : growing ? roundedDown(held, step) : held;
        };
        TimeSet footage;
        TimeSet keyFrames;
        if (const auto locks = locks_.find(self.id()); locks != locks_.end() && policy_.locked()) {
            for (const auto& [from, to] : locks->second.ranges()) {
                footage.add({std::max(from, first), upTo(to, lockedStep)});
            }
        }
        const Series frames{self.id(), proto::Item::KEY_FRAMES};
        if (const auto choice = chosen_.find(self.id()); choice != chosen_.end()) {
            footage.add(
                {std::max(choice->second - lockLeadIn, kept), upTo(latestTime, itemLength)});
        } else if (const WallTime from = std::max({fromMicros(policy_.since()), kept, first + 1s});
                   policy_.between_key_frames() > 0 && from < held && (online || !growing)) {
            keyFrames.add({from, roundedDown(held, stepOf(frames)) + stepOf(frames)});
        }
        const auto inReach =
            std::ranges::count_if(self.placed.everyNode(),
                                  [this](std::size_t holder) { return roster_.isOnline(holder); });
        const bool readable = inReach > 0 && std::cmp_greater_equal(inReach, self.placed.leastK);
        const double rate = std::min(self.record.camera.bitsPerSecond.value_or(usualBitsPerSecond),
                                     highestBitsPerSecond);
        compare({self.id(), proto::Item::FOOTAGE}, footage, rate, readable);
        compare(frames, keyFrames, rate, readable);
    }

    void compare(const Series& series, const TimeSet& wanted, double bitsPerSecond, bool readable) {
        static const TimeSet none;
        const auto in = [&](const Shelf& shelf) -> const TimeSet& {
            const auto found = shelf.find(series);
            return found == shelf.end() ? none : found->second;
        };
        const TimeSet& locked =
            series.kind == proto::Item::FOOTAGE && locks_.contains(series.camera)
                ? locks_.at(series.camera)
                : none;
        std::vector<const TimeSet*> sets{&wanted, &locked, &in(standing_.spokenFor)};
        for (const auto& [archive, shelf] : standing_.shelves) {
            sets.push_back(&in(*shelf));
        }
        std::set<WallTime> edges{horizon_};
        for (const TimeSet* set : sets) {
            for (const auto& [from, to] : set->ranges()) {
                edges.insert({from, to});
            }
        }
        for (auto edge = edges.begin(); std::next(edge) != edges.end(); ++edge) {
            const Item item{series, {*edge, *std::next(edge)}};
            const std::vector<std::size_t> holders = standing_.holdersOf(item);
            const auto copies = std::ranges::count_if(
                holders, [this](std::size_t each) { return standing_.counted.contains(each); });
            const bool isLocked = locked.covers(item.time);
            if (std::cmp_greater_equal(copies, standing_.copies) ||
                (holders.empty() && !wanted.covers(item.time)) ||
                (item.time.from < horizon_ && !isLocked)) {
                continue;
            }
            needs_.waitingBytes += holders.empty() && readable ? bytesOf(item, bitsPerSecond) : 0;
            const bool obtainable =
                holders.empty() ? readable : std::ranges::any_of(holders, [this](std::size_t each) {
                    return roster_.isOnline(each);
                });
            if (obtainable && !in(standing_.spokenFor).covers(item.time)) {
                lacks_.emplace(
                    item.time.from,
                    Lack{{.item = item, .locked = isLocked}, bitsPerSecond, holders.empty()});
            }
        }
    }

    const Roster& roster_;
    const proto::Archiving& policy_;
    const ArchiveStanding& standing_;
    WallTime now_ = roster_.strand.wallTime();
    /// A little short of what the archives keep, so that nothing is copied as it is being dropped.
    WallTime horizon_ = now_ - std::chrono::milliseconds(policy_.keep() - policy_.keep() / 16);
    std::map<CameraId, TimeSet> locks_;
    std::map<CameraId, WallTime> chosen_;
    std::multimap<WallTime, Lack> lacks_;
    ArchiveNeeds needs_;
};

} // namespace

std::vector<std::size_t> ArchiveStanding::holdersOf(const Item& item) const {
    std::vector<std::size_t> holders;
    for (const auto& [archive, shelf] : shelves) {
        if (const auto found = shelf->find(item.series);
            found != shelf->end() && found->second.covers(item.time)) {
            holders.push_back(archive);
        }
    }
    return holders;
}

ArchiveNeeds findArchiveNeeds(const Roster& roster, const ArchiveStanding& standing) {
    return NeedFinder(roster, standing).run();
}

} // namespace centipede
