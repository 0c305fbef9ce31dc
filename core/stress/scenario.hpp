// A stress test: what happens when, and what the site must bear. Plain values, which fit any site.
#pragma once

#include "core/base/files.hpp"
#include "core/geo/geo.hpp"

#include <optional>
#include <span>

namespace centipede::stress {

struct Place {
    enum class Kind : std::uint8_t { Centre, North, East, South, West, Weakest, Exact };

    Kind kind = Kind::Centre;
    GeoPoint exact;

    bool operator==(const Place&) const = default;
};

struct Step {
    enum class Kind : std::uint8_t {
        Attack,
        MovingAttack,
        Failures,
        Partition,
        SlowLinks,
        Corruption,
        Lies,
        FullDisks,
        CoordinatorLoss,
        FlakyLinks,
        Patrol,
        Lock,
        LeaderLoss,
        ReplicaLoss,
        Bitrate,
        Readers,
        TestData,
    };

    Kind kind = Kind::Attack;
    /// In seconds. A step that takes no time has no length.
    double at = 0;
    double length = 0;
    Place place;
    Place towards;
    /// In metres, or in percent of the site's safe radius.
    double radius = 80;
    bool radiusIsShare = true;
    /// Unset: as many as the code can spare.
    std::optional<std::size_t> nodes;
    double delayMs = 100;
    double megabits = 2;
    std::size_t readers = 8;
    double upPercent = 50;
    /// There and back, with both stops.
    double roundS = 20;

    [[nodiscard]] double end() const { return at + length; }
    /// It rises from nothing to its peak.
    [[nodiscard]] bool isLoad() const { return kind >= Kind::Bitrate; }
    /// It may run on a live site.
    [[nodiscard]] bool isHarmless() const { return kind >= Kind::Readers; }
    bool operator==(const Step&) const = default;
};

/// One that is unset is not judged.
struct Limits {
    std::optional<double> footageLostS;
    std::optional<double> lastSecondsS;
    std::optional<double> noticeS;
    std::optional<double> healS;
    std::optional<double> readMs;
    /// The least of the peak load that the site must keep up with.
    std::optional<double> loadPercent;
    std::optional<double> lockedLostS;
    std::optional<double> takeoverS;
    std::optional<double> replicaS;

    bool operator==(const Limits&) const = default;
};

struct Scenario {
    std::string name;
    std::string description;
    std::uint64_t seed = 1;
    /// On an emulated site: how long a holder may be away before it is replaced.
    double replaceAfterS = 10;
    /// An emulated copy has no more. All its nodes heal at once, on one machine.
    std::size_t mostCameras = 60;
    std::vector<Step> steps;
    Limits limits;
    /// Added to an emulated copy, out of every step's reach.
    std::size_t archives = 0;
    /// Of an emulated copy's catalog.
    std::size_t replicas = 0;

    /// Those, or three if there are none and a step needs them.
    [[nodiscard]] std::size_t replicasNeeded() const;
    /// Up to the end of its last step.
    [[nodiscard]] double length() const;
    bool operator==(const Scenario&) const = default;
};

inline constexpr std::size_t maxSteps = 100;
inline constexpr std::ptrdiff_t mostPatrols = 4;
inline constexpr double longestScenarioS = 3600;

/// Something that can be typed, in a file or in the console.
struct Field {
    std::string_view key;
    std::string_view label;
    std::string_view hint;
};

struct StepKind {
    std::string_view key;
    std::string_view title;
    std::vector<Field> fields;
};

/// In the order of Step::Kind.
std::span<const StepKind> stepKinds();
const StepKind& kindOf(const Step& step);
Step usualStep(Step::Kind kind, double at);
Status setField(Step& step, std::string_view key, std::string_view text);
std::string fieldText(const Step& step, std::string_view key);
/// What it does, as a sentence.
std::string describe(const Step& step);

std::span<const Field> settingFields();
std::span<const Field> limitFields();
/// For the keys of both lists. No text removes a limit.
Status setField(Scenario& scenario, std::string_view key, std::string_view text);
std::string fieldText(const Scenario& scenario, std::string_view key);

Status checkScenario(const Scenario& scenario);

} // namespace centipede::stress
