#include "core/reader/clipper.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr const char* notRecording = "the camera was not recording";
/// A longer pause between two parts of a run is a gap, not just a slow frame rate.
constexpr Duration longestFrame = 2s;
/// More than any codec reorders.
constexpr std::size_t maxHeldBack = 256;

} // namespace

Clipper::Clipper(TimeRange wanted, FootageSink& sink) : wanted_(wanted), sink_(sink) {}

void Clipper::markUpTo(WallTime until, Gap::Kind kind, const std::string& reason) {
    const TimeRange time{std::max(cursor_, wanted_.from), std::min(until, wanted_.to)};
    skipTo(until);
    // With no start asked for, the footage begins where it begins.
    const bool beforeFootage = wanted_.from == earliestTime && report_.frames == 0;
    if (time.length() < 1ms || (beforeFootage && kind == Gap::Kind::NotRecorded)) {
        return;
    }
    if (!report_.gaps.empty()) {
        Gap& last = report_.gaps.back();
        if (last.kind == kind && last.reason == reason && time.from - last.time.to < 1ms) {
            last.time.to = time.to;
            return;
        }
    }
    report_.gaps.push_back({.time = time, .kind = kind, .reason = reason});
}

void Clipper::markUnplayableUpTo(WallTime until) {
    markUpTo(until, cause_.kind, cause_.reason);
}

void Clipper::beginRun(WallTime start) {
    markUpTo(start, Gap::Kind::NotRecorded, notRecording);
    // Runs can overlap when a camera's clock has been set back.
    cursor_ = start;
    tracks_.reset();
    cause_ = {.time = {},
              .kind = Gap::Kind::NotRecorded,
              .reason = "the camera had not yet sent a key frame"};
}

void Clipper::lose(WallTime until, Gap::Kind kind, std::string reason) {
    tracks_.reset();
    cause_ = {.time = {}, .kind = kind, .reason = std::move(reason)};
    markUnplayableUpTo(until);
}

void Clipper::endRun(WallTime end) {
    if (!tracks_) {
        markUnplayableUpTo(end);
    }
}

/// Opens a stretch at the last key frame before the wanted start, or else at the first.
Status Clipper::resume(const Part& part, std::size_t& first) {
    first = part.packets.size();
    for (std::size_t i = 0; i < part.packets.size(); ++i) {
        const Packet& packet = part.packets[i];
        if (packet.isKeyFrame() &&
            (first == part.packets.size() || packet.captured <= wanted_.from)) {
            first = i;
        }
    }
    if (first == part.packets.size() || part.packets[first].captured >= wanted_.to) {
        first = part.packets.size();
        markUnplayableUpTo(part.time.to);
        return {};
    }
    markUnplayableUpTo(part.packets[first].captured);
    tracks_ = part.tracks;
    keyFramePts_ = part.packets[first].pts;
    pastLeadingFrames_ = false;
    heldBack_.clear();
    return sink_.beginStretch(part.tracks);
}

Status Clipper::add(Part part) {
    if (part.tracks.size() > 1 && part.tracks.back().codec == testDataCodec) {
        part.tracks.pop_back();
        std::erase_if(part.packets,
                      [&](const Packet& packet) { return packet.track == part.tracks.size(); });
    }
    if (tracks_ && part.time.from - cursor_ > longestFrame) {
        markUpTo(part.time.from, Gap::Kind::NotRecorded, notRecording);
    }
    if (tracks_ && tracks_ != part.tracks) {
        beginRun(std::max(cursor_, part.time.from));
    }
    if (std::vector<TimeRange>& uncertain = report_.uncertain; part.timeUncertain) {
        if (uncertain.empty() || part.time.from - uncertain.back().to > longestFrame) {
            uncertain.push_back(part.time);
        }
        uncertain.back().to = std::max(uncertain.back().to, part.time.to);
    }
    std::size_t first = 0;
    if (!tracks_) {
        CENTIPEDE_CHECK(resume(part, first));
    }
    for (Packet& packet : std::span(part.packets).subspan(first)) {
        if (packet.isVideo() && !pastLeadingFrames_) {
            // In an open group of pictures, these refer to the group before, which we lack.
            if (packet.pts < keyFramePts_) {
                continue;
            }
            pastLeadingFrames_ = packet.pts > keyFramePts_;
        }
        if (packet.captured >= wanted_.to) {
            if (packet.isVideo() && heldBack_.size() < maxHeldBack) {
                heldBack_.push_back(std::move(packet));
            }
            continue;
        }
        if (packet.isVideo()) {
            for (Packet& needed : std::exchange(heldBack_, {})) {
                CENTIPEDE_CHECK(pass(std::move(needed)));
            }
        }
        CENTIPEDE_CHECK(pass(std::move(packet)));
    }
    skipTo(part.time.to);
    return {};
}

Status Clipper::pass(Packet packet) {
    if (packet.isVideo() && !packet.hidden) {
        ++report_.frames;
        const TimeRange known =
            report_.captured.value_or(TimeRange{packet.captured, packet.captured});
        report_.captured = {std::min(known.from, packet.captured),
                            std::max(known.to, packet.captured)};
    }
    return sink_.write(std::move(packet));
}

ReadReport Clipper::finish() {
    if (wanted_.to != latestTime) {
        markUpTo(wanted_.to, Gap::Kind::NotRecorded, notRecording);
    }
    if (wanted_.from == earliestTime && report_.captured) {
        const WallTime start = report_.captured->from;
        std::erase_if(report_.gaps, [&](const Gap& gap) {
            return gap.kind == Gap::Kind::Expired && gap.time.from < start;
        });
    }
    return std::move(report_);
}

} // namespace centipede
