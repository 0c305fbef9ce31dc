// What a stress test measured, and whether that is within the scenario's limits. Plain values.
#pragma once

#include "core/live/pulse.hpp"
#include "core/planning/attack.hpp"
#include "core/stress/scenario.hpp"

namespace centipede::stress {

/// One second of a test.
struct Sample {
    double at = 0;
    /// False while the coordinator is down; the pulse is then the last that was seen.
    bool heard = true;
    Pulse pulse;
    Traffic traffic;
    std::optional<double> safeRadiusM;
    /// The longest wait for a first frame, among the reads that have ended or are still waiting.
    double readMs = 0;
    bool readFailed = false;
    /// How long the oldest test data has waited to be synced.
    double testDataLagS = 0;
    /// Of the peak, from 0 to 1, and in words.
    double load = 0;
    std::string loadText;
};

/// A step that harms the site.
struct Incident {
    Step step;
    std::size_t nodes = 0;
    /// From the harm to the coordinator's or a reader's knowing of it, for the slowest node. A
    /// fault that passed unnoticed counts for its whole length.
    std::optional<double> noticeS;
    std::size_t noticed = 0;
    /// Some of it was still there at the end, unnoticed.
    bool missed = false;
    /// From the step's end until everything was whole again. Nothing if it never was.
    std::optional<double> healS;
    /// From the leader's loss until another answered. Infinite if none did.
    std::optional<double> takeoverS;
    /// From the destruction of replicas until the catalog had them all again. Likewise.
    std::optional<double> replicaS;
};

struct Casualty {
    std::size_t camera = 0;
    double at = 0;
    /// From its last frame that could be read back to its destruction.
    double lostS = 0;
};

struct Locked {
    std::vector<std::size_t> cameras;
    TimeRange time;
};

struct Check {
    /// The key of its limit.
    std::string key;
    std::string title;
    /// Nothing where the scenario gave no occasion to measure it. Infinite for "never".
    std::optional<double> value;
    std::string text;
    std::optional<double> limit;
    std::string limitText;
    bool passed = true;
};

struct Outcome {
    Scenario scenario;
    std::string site;
    bool live = false;
    Fleet fleet;
    /// On a live site, those that could do harm.
    std::vector<Step> skipped;
    std::vector<Sample> samples;
    std::vector<Incident> incidents;
    std::vector<Disc> discs;
    std::vector<Casualty> casualties;
    /// By camera, for those that were read back. A casualty's last two seconds do not count.
    std::map<std::size_t, double> lostS;
    /// Of what its steps locked, if any did: what neither holders nor archives give back.
    std::optional<double> lockedLostS;
    /// To the first frame, sorted.
    std::vector<double> readMs;
    std::size_t failedReads = 0;

    /// The first of three samples running in which the site was behind, while under load.
    [[nodiscard]] const Sample* fellBehind() const;
    [[nodiscard]] std::vector<Check> checks() const;
    [[nodiscard]] bool passed() const;
};

} // namespace centipede::stress
