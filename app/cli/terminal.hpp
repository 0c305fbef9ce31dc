// Where a command's results, warnings and progress go.
#pragma once

#include "core/base/progress.hpp"
#include "core/base/time.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace centipede::cli {

using Json = nlohmann::ordered_json;

enum class Exit : std::uint8_t { Done = 0, Failed = 1, Usage = 2, Findings = 3 };

class Terminal {
public:
    Terminal(bool json, std::stop_token stop);

    /// Prints one of the two to standard output. Call once.
    void result(const Json& json, std::string_view text);
    /// To standard error, like all that follows.
    void note(std::string_view text);
    void warn(std::string_view text);
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    /// With --json the result is `details` with an `error` added, unless one was printed already.
    Exit fail(const Error& error, Json details);
    Exit fail(const Error& error);

    [[nodiscard]] Progress progress();
    [[nodiscard]] const std::stop_token& stop() const { return stop_; }

private:
    void showStep(std::string_view stage, std::size_t done, std::size_t total);
    void clearStep();

    bool json_;
    bool printed_ = false;
    bool interactive_;
    bool stepShown_ = false;
    SteadyTime lastStep_ = steadyTime();
    std::stop_token stop_;
    std::vector<std::string> warnings_;
};

} // namespace centipede::cli
