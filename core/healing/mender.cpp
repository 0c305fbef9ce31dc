#include "core/healing/mender.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/planning/adaptive.hpp"

namespace centipede {
namespace {

constexpr Sequence partsAtOnce = 16;

} // namespace

Mender::Mender(Strand& strand, Transport& transport, Certificate authority, CameraId self,
               Holder holder)
    : strand_(strand),
      lines_(strand, transport),
      authority_(std::move(authority)),
      self_(std::move(self)),
      holder_(std::move(holder)),
      timer_(strand) {}

void Mender::setAssignment(const Assignment& assignment) {
    const auto peersOf = [](const Holding& holding) {
        return std::tie(holding.camera, holding.code, holding.holders, holding.formers);
    };
    const bool same =
        assignment.policy == assignment_.policy && assignment.epoch == assignment_.epoch &&
        assignment.check == assignment_.check &&
        std::ranges::equal(assignment.holdings, assignment_.holdings, {}, peersOf, peersOf);
    const bool moved = assignment.addresses != assignment_.addresses ||
                       (assignment.locks != assignment_.locks &&
                        std::ranges::any_of(assignment.holdings, &Holding::isGuarded));
    assignment_ = assignment;
    if (same) {
        // The work goes on, or a node that kept changing its address could stop it for good.
        if (moved) {
            hurry();
        }
        return;
    }
    // What it was doing may no longer be the most urgent, or even its own to do.
    rebuild_.reset();
    works_.clear();
    lifetime_.renew();
    timer_.cancel();
    passing_ = false;
    std::erase_if(reports_, [&](const auto& report) {
        return std::ranges::none_of(assignment_.holdings, [&](const Holding& holding) {
            return holding.camera == report.first && std::ranges::contains(holding.holders, self_);
        });
    });
    hurry();
}

void Mender::hurry() {
    const bool hurried = std::exchange(again_, true) && timer_.isRunning();
    if (assignment_.policy && !passing_ && !hurried) {
        timer_.start(policy().settle() / 4, [this] { beginPass(); });
    }
}

void Mender::beginPass() {
    passing_ = true;
    again_ = false;
    unsettled_ = false;
    works_.clear();
    queue_.clear();
    for (const Holding& holding : assignment_.holdings) {
        const auto place = static_cast<std::size_t>(std::ranges::find(holding.holders, self_) -
                                                    holding.holders.begin());
        if (place == holding.holders.size()) {
            continue;
        }
        works_.push_back({.holding = holding});
        if (place >= holding.code.n && assignment_.locks.contains(holding.camera)) {
            works_.push_back({.holding = holding, .lockedOnly = true});
        }
    }
    compare(0);
}

void Mender::compare(std::size_t index) {
    if (index == works_.size()) {
        // Among equals, the newest of a run first.
        std::ranges::stable_sort(queue_, {}, [](const auto& each) {
            return std::pair(Code::maxShards - each.second.margin, each.second.parts.last);
        });
        mendNext();
        return;
    }
    Work& work = works_[index];
    const WallTime now = strand_.wallTime();
    const Duration age = policy().expireAfter;
    // Stopping a little short of the expiry keeps holders from rebuilding what the others are
    // dropping.
    const WallTime from = std::max(floors_[work.holding.camera],
                                   age > Duration::zero() ? now - age + age / 16 : earliestTime);
    work.comparedTo = now - policy().settle();
    const WallTime promised =
        assignment_.keepFor > Duration::zero() ? now - assignment_.keepFor : earliestTime;
    work.circle = std::make_unique<HolderCircle>(strand_, lines_, authority_, self_, work.holding,
                                                 assignment_.addresses, assignment_.circles);
    work.circle->voucher = holder_.voucher;
    work.circle->compare(holder_.store, {work.lockedOnly ? latestTime : from, work.comparedTo},
                         promised, [this, index] {
                             timer_.start({}, [this, index] {
                                 plan(index);
                                 compare(index + 1);
                             });
                         });
}

void Mender::plan(std::size_t index) {
    Work& work = works_[index];
    StockTaking taking =
        takeStock(work.circle->stocks(), work.holding.holders.size(), work.circle->self(),
                  work.lockedOnly ? Code{.n = Code::maxShards, .k = 1} : work.holding.code);
    StockReport& report = reports_[work.holding.camera];
    if (!work.lockedOnly) {
        report = {.epoch = assignment_.epoch,
                  .lostParts = taking.lostParts,
                  .keepers = std::move(taking.keepers)};
    } else if (!taking.mendings.empty()) {
        report.completeTo.reset();
    }
    const bool waiting = holder_.isCatchingUp(work.holding.camera);
    for (Mending& mending : taking.mendings) {
        report.missingParts +=
            std::min<std::uint64_t>(mending.parts.last - mending.parts.first + 1, 1U << 30U);
        if (!waiting) {
            queue_.emplace_back(index, std::move(mending));
        }
    }
    if (taking.mendings.empty() || waiting) {
        conclude(work);
        work.circle.reset();
    }
}

void Mender::conclude(const Work& work) {
    StockReport& report = reports_[work.holding.camera];
    // Parts that a silent node may have are not lost yet.
    const bool doubtful = work.circle->isPartial() && report.lostParts + work.failedParts > 0;
    if (report.missingParts == 0 && !work.rebuiltAny && !doubtful) {
        report.completeTo = work.comparedTo;
    }
    report.lostParts += work.failedParts;
    const std::size_t holders = work.holding.holders.size();
    const bool thin = std::ranges::any_of(report.keepers, [&](const Keepers& keepers) {
        const Code present = work.holding.code;
        return keepers.code.reserve > 0
                   ? keepers.nodes.size() < std::min(holders, shardsWanted(keepers.code, present))
                   : keepers.k == present.k && keepers.nodes.size() < std::min(holders, present.n);
    });
    unsettled_ =
        unsettled_ || !report.completeTo || thin || work.circle->isPartial() ||
        !work.holding.formers.empty() ||
        work.comparedTo <
            std::max(work.holding.began, fromMicros(static_cast<std::int64_t>(assignment_.check))) +
                policy().settle();
}

void Mender::mendNext() {
    rebuild_.reset();
    std::erase_if(queue_, [this](const auto& each) { return works_[each.first].full; });
    if (queue_.empty()) {
        holder_.sync(lifetime_.guard([this] { endPass(); }));
        return;
    }
    auto [index, mending] = queue_.back();
    HeldStretch& parts = mending.parts;
    if (parts.last - parts.first >= partsAtOnce) {
        parts.first = parts.last - partsAtOnce + 1;
        queue_.back().second.parts.last = parts.first - 1;
    } else {
        queue_.pop_back();
    }
    rebuild_ = std::make_unique<Rebuild>(*works_[index].circle, holder_.store, mending,
                                         std::bind_front(&Mender::store, this, index, parts));
}

void Mender::store(std::size_t index, const HeldStretch& parts, const Rebuild::Outcome& outcome) {
    Work& work = works_[index];
    const CameraId& camera = work.holding.camera;
    const std::uint64_t wanted = parts.last - parts.first + 1;
    std::uint64_t& missing = reports_[camera].missingParts;
    missing -= std::min(missing, wanted);
    work.failedParts += wanted - outcome.shards.size();
    if (outcome.bytesRead < kibibyte && outcome.shards.empty() && !queue_.empty() &&
        queue_.back().first == index && queue_.back().second.parts.run == parts.run &&
        queue_.back().second.parts.last + 1 == parts.first) {
        // Those that listed this stretch give none of it, and a liar's could be endless.
        missing -= std::min<std::uint64_t>(missing, parts.first - queue_.back().second.parts.first);
        queue_.pop_back();
    }
    for (const auto& [shard, signer] : outcome.shards) {
        const Status mended =
            holder_.store.mend(shard, signer, holder_.allowanceFor(camera), strand_.wallTime());
        if (mended) {
            work.rebuiltAny = true;
            ++totals_.shards;
            totals_.bytesWritten += shard.data.size() + shard.header.encoded().size();
        } else if (mended.error().fault == Fault::BadInput) {
            ++work.failedParts;
        } else {
            log(LogLevel::Info, "node {}: {}", quote(self_.text()), mended.error().message);
            work.full = true;
            missing = std::max<std::uint64_t>(missing, 1);
            if (mended.error().fault == Fault::Refused && !shard.header->timeUncertain) {
                floors_[camera] = std::max(floors_[camera],
                                           std::min(shard.header->time.to + 1ms, work.comparedTo));
            }
        }
    }
    totals_.bytesRead += outcome.bytesRead;
    totals_.bytesCrossed += outcome.bytesCrossed;
    for (const CameraId& liar : outcome.liars) {
        if (totals_.liars.insert_or_assign(liar, strand_.now()).second) {
            log(LogLevel::Warning, "node {}: {} sent it forged data", quote(self_.text()),
                quote(liar.text()));
        }
    }
    const std::chrono::duration<double> pause(8 * static_cast<double>(outcome.bytesRead) /
                                              policy().repairBitsPerSecond);
    // Syncing each batch bounds what a power cut makes it do again.
    holder_.sync([] {});
    timer_.start(std::chrono::ceil<Duration>(pause), [this] { mendNext(); });
}

void Mender::endPass() {
    for (const Work& work : works_) {
        if (work.circle) {
            conclude(work);
        }
        // Only a comparison that finds nothing to do, after the sync, shows that all is on disk.
        again_ = again_ || work.rebuiltAny;
    }
    works_.clear();
    passing_ = false;
    const Duration rest = unsettled_ ? policy().settle() : policy().replaceAfter;
    timer_.start(again_ ? policy().settle() / 4 : rest, [this] { beginPass(); });
}

} // namespace centipede
