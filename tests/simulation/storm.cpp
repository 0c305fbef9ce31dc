#include "tests/simulation/storm.hpp"

#include "tests/support/testing.hpp"
#include <fmt/ranges.h>

namespace centipede::test {

Storm::Storm(std::uint64_t seed, bool syncsIgnored)
    : random_(~seed),
      site_({.nodes = 8,
             .policy = {.expireAfter = 1h, .replaceAfter = 6s, .scrubEvery = 3s, .settleFor = 1s},
             .seed = seed}) {
    site_.network.tamper = std::bind_front(&Storm::lie, this);
    for (LiveSimulation::Device& device : site_.devices) {
        device.disk.syncsIgnored = syncsIgnored;
    }
}

void Storm::note(const std::string& kind, std::size_t device) {
    ++dealt[kind];
    story_ += fmt::format("\n  at {:.1f} s, c{}: {}",
                          toSeconds(site_.strand.now().time_since_epoch()), device, kind);
}

/// A part is acknowledged once it has left the spool, since every holder has then vouched for it.
void Storm::pass(Duration length) {
    const LiveSimulation::Device& camera = site_.devices.front();
    for (const SteadyTime end = site_.strand.now() + length; site_.strand.now() < end;) {
        site_.strand.runFor(50ms);
        const NodeStatus status = camera.node ? camera.node->status() : NodeStatus();
        if (camera.node && std::exchange(sealedParts_, status.sealedParts) != status.sealedParts) {
            sealed_ = camera.recorded.size() - 1;
        }
        for (; camera.node && status.waitingParts == 0 && first_ < sealed_; ++first_) {
            acknowledged_.insert(first_);
        }
    }
}

void Storm::restart(std::size_t device) {
    if (device == 0) {
        first_ = sealed_ = site_.devices.front().recorded.size();
        sealedParts_ = 0;
    }
    site_.start(device);
}

void Storm::lie(const Identity& sender, std::string& bytes) {
    proto::Frame frame;
    if (!liars_.contains(sender.name) || !frame.ParseFromString(bytes)) {
        return;
    }
    const std::size_t manner = random_.below(3);
    if (frame.has_fetched()) {
        for (proto::Shard& shard : *frame.mutable_fetched()->mutable_shards()) {
            char& first = shard.mutable_data()->front();
            first = manner == 0 ? static_cast<char>(~first) : first;
            shard.set_index(manner == 1 ? (shard.index() + 1) % 5 : shard.index());
        }
        if (manner == 2) {
            frame.mutable_fetched()->clear_shards();
        }
    } else if (frame.has_listing()) {
        for (proto::Listing::Stretch& stretch : *frame.mutable_listing()->mutable_stretches()) {
            stretch.set_last(manner == 0 ? stretch.last() + 1'000'000 : stretch.last());
            stretch.set_index(manner == 1 ? (stretch.index() + 1) % 5 : stretch.index());
        }
        frame.mutable_listing()->set_kept_since(manner == 2 ? toMicros(latestTime) : 0);
    } else if (frame.has_inventory() && manner == 0) {
        frame.mutable_inventory()->Clear();
    }
    bytes = frame.SerializeAsString();
}

void Storm::flipBits(std::size_t device) {
    for (auto& [name, content] : site_.devices[device].disk.files) {
        for (std::size_t flips = random_.below(4); flips > 0 && !content->bytes.empty(); --flips) {
            char& byte = content->bytes[random_.below(content->bytes.size())];
            byte = static_cast<char>(static_cast<unsigned char>(byte) ^ (1U << random_.below(8)));
        }
    }
}

void Storm::harm(std::size_t device) {
    LiveSimulation::Device& victim = site_.devices[device];
    const std::size_t kind = random_.below(6);
    if (kind == 0 && dead_.size() < 2) {
        note("destroyed", device);
        site_.destroy(device);
        dead_.insert(device);
    } else if (kind <= 1) {
        note("new card", device);
        site_.destroy(device);
        restart(device);
    } else if (kind == 2) {
        note("flipped bits", device);
        flipBits(device);
    } else if (kind == 3) {
        note("full disk", device);
        victim.disk.capacity = victim.disk.usedBytes() + random_.below(3000);
    } else if (kind == 4) {
        note("partition", device);
        victim.link->setConditions({.down = true});
    } else {
        note("lies", device);
        liars_.insert(LiveSimulation::idOf(device));
    }
}

void Storm::disturb() {
    const std::size_t kind = random_.below(6);
    const std::size_t chosen = random_.chance(0.4) ? 0 : random_.below(site_.devices.size());
    if (kind == 0) {
        note("coordinator restarts", chosen);
        site_.coordinator.reset();
        pass(std::chrono::milliseconds(random_.below(3000)));
        site_.startCoordinator();
        return;
    }
    if (kind <= 2) {
        note("clock step", chosen);
        const std::array<Duration, 4> skews{-FakeStrand::epoch.time_since_epoch(), -90min, 48h, 0s};
        site_.devices[chosen].clock.skew = skews.at(random_.below(skews.size()));
    }
    std::vector<std::size_t> cut;
    for (std::size_t device = 0; device < site_.devices.size() && kind >= 2; ++device) {
        if (site_.devices[device].node && (kind == 5 || device == chosen || random_.chance(0.2))) {
            note("power cut", device);
            site_.cutPower(device, &random_);
            cut.push_back(device);
        }
    }
    pass(std::chrono::milliseconds(random_.below(1000)));
    std::ranges::for_each(cut, [this](std::size_t device) { restart(device); });
}

void Storm::relent() {
    liars_.clear();
    for (LiveSimulation::Device& device : site_.devices) {
        device.disk.capacity = std::numeric_limits<std::size_t>::max();
        if (device.link) {
            device.link->setConditions({});
        }
    }
}

Status Storm::checkNothingIsLost() {
    const std::set<std::size_t> promised = acknowledged_;
    CENTIPEDE_TRY(const Recovered recovered, site_.read(0));
    std::set<std::string_view> found;
    for (const Packet& packet : recovered.packets) {
        found.insert(packet.data);
    }
    for (const std::size_t packet : promised) {
        if (!found.contains(site_.devices.front().recorded[packet].data)) {
            std::string gaps;
            for (const Gap& gap : recovered.report.gaps) {
                gaps += fmt::format(" Gap from {:.1f} s to {:.1f} s: {}.",
                                    toSeconds(gap.time.from - FakeStrand::epoch),
                                    toSeconds(gap.time.to - FakeStrand::epoch), gap.reason);
            }
            return fail(Fault::Corrupt, "packet {} was acknowledged, and is lost.{}", packet, gaps);
        }
    }
    return promised.empty() ? fail(Fault::Corrupt, "nothing was ever acknowledged") : Status();
}

Status Storm::round() {
    std::vector<std::size_t> holders = site_.holdersOf(0);
    random_.shuffle(holders);
    for (std::size_t victim = 0; victim < site_.settings.code.spare(); ++victim) {
        pass(std::chrono::milliseconds(random_.below(1200)));
        if (random_.chance(0.85)) {
            harm(holders[victim]);
        }
        disturb();
    }
    pass(std::chrono::milliseconds(1000 + random_.below(random_.chance(0.3) ? 9000 : 2000)));
    CENTIPEDE_CHECK(checkNothingIsLost());
    relent();
    for (int look = 0; look < 40; ++look) {
        pass(2s);
        if (site_.look(0).whole() && site_.isWhole(0)) {
            return {};
        }
    }
    const proto::Overview::Node seen = site_.look(0);
    const std::vector<std::size_t> last = site_.holdersOf(0);
    for (const auto& [part, shards] : site_.shardsOn(last, 0)) {
        if (const auto& [run, sequence, n, k] = part; shards.size() < n) {
            story_ += fmt::format("\n  part {} of run {:02x} has shards {}", sequence, run.front(),
                                  fmt::join(shards, " "));
        }
    }
    return fail(
        Fault::Unavailable,
        "it did not heal. Whole by its holders {}: {}; by their disks: {}; {} missing, {} lost",
        fmt::join(last, " "), seen.whole(), site_.isWhole(0), seen.missing_shards(),
        seen.lost_parts());
}

Status Storm::run() {
    pass(2s);
    return round()
        .and_then([this] {
            if (random_.chance(0.3)) {
                note("camera destroyed", 0);
                site_.destroy(0);
            }
            return round();
        })
        .and_then([this] { return checkNothingIsLost(); })
        .transform_error(
            [this](const Error& why) { return Error{why.fault, why.message + story_}; });
}

} // namespace centipede::test
