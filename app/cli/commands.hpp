// The commands, with their arguments as typed.
#pragma once

#include "app/cli/terminal.hpp"
#include "core/fleet/header_words.hpp"

#include <optional>
#include <string>
#include <vector>

namespace centipede::cli {

struct FleetArguments {
    std::string path;
    /// For each field, the column that the user has named.
    std::array<std::optional<std::string>, allFields.size()> columns;
    std::optional<int> epsg;
    std::string encoding;
};

struct PlanArguments {
    FleetArguments fleet;
    std::optional<std::string> code;
    std::optional<std::size_t> slots;
    std::optional<std::string> strategy;
    std::optional<std::uint64_t> seed;
    std::optional<double> days;
    std::optional<double> maxDelayMs;
    std::optional<double> assumedGigabytes;
    std::optional<double> assumedMegabits;
    std::optional<double> assumedLinkMegabits;
    std::optional<std::size_t> circles;
    std::vector<std::string> circleLinks;
    /// A plan file whose holders are to be kept, as far as they can be.
    std::string from;

    // What `plan` and `drill` write.
    std::string save;
    std::vector<std::string> reports;
    std::string baseMap;

    // What `plan` works out as well.
    bool trade = false;
    bool suggestNode = false;
    bool codes = false;
};

inline constexpr std::size_t maxDiscs = 100;

struct DrillArguments {
    PlanArguments plan;
    std::vector<std::string> at;
    std::vector<double> radius;
    std::vector<double> falloff;
    /// The number of discs.
    std::optional<int> weakest;
    std::optional<std::string> replay;
    std::optional<std::string> name;
    bool run = false;
    std::optional<std::uint64_t> draw;
};

struct StudyArguments {
    std::string paper;
    std::optional<std::size_t> runs;
    std::optional<std::size_t> slots;
    std::optional<std::uint64_t> seed;
    std::vector<double> putMegabytes;
    std::optional<double> chunkMegabytes;
    std::optional<double> crossingMegabits;
    std::optional<double> crossingMs;
    std::vector<std::string> reports;
};

struct EmulateArguments {
    PlanArguments plan;
    std::string site;
    std::optional<std::string> video;
    bool once = false;
    std::optional<double> seconds;
    std::optional<int> partMs;
    std::optional<double> keepMinutes;
    int linkDelayMs = 0;
    double linkMegabits = 0;
    double linkAvailability = 1;
};

/// For the commands that read from a site, live or emulated.
struct ReadingArguments {
    std::string site;
    std::string passphraseFile;
    std::vector<std::string> cameras;
    std::optional<std::string> from;
    std::optional<std::string> to;
    std::string output;
    std::vector<std::string> avoid;
    std::string reason;
    std::string baseMap;
};

struct VerifyArguments {
    std::string folder;
    std::string fingerprint;
};

struct StressArguments {
    std::string scenario;
    PlanArguments plan;
    std::string site;
    std::string passphraseFile;
    std::optional<std::string> video;
    std::string save;
    bool confirmed = false;
};

Result<Exit> importList(const FleetArguments& arguments, Terminal& terminal);
Result<Exit> plan(const PlanArguments& arguments, Terminal& terminal);
Result<Exit> drill(const DrillArguments& arguments, Terminal& terminal);
Result<Exit> runStudy(const StudyArguments& arguments, Terminal& terminal);
Result<Exit> emulate(const EmulateArguments& arguments, Terminal& terminal);
Result<Exit> retrieve(const ReadingArguments& arguments, Terminal& terminal);
Result<Exit> showTimeline(const ReadingArguments& arguments, Terminal& terminal);
Result<Exit> exportFootage(const ReadingArguments& arguments, Terminal& terminal);
Result<Exit> showAudit(const ReadingArguments& arguments, Terminal& terminal);
Result<Exit> verify(const VerifyArguments& arguments, Terminal& terminal);
Result<Exit> runStress(const StressArguments& arguments, Terminal& terminal);

} // namespace centipede::cli
