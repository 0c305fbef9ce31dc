#include "app/cli/terminal.hpp"

#include "core/base/text.hpp"

#include <nlohmann/json.hpp>

#include <unistd.h>

#include <iostream>

namespace centipede::cli {

Terminal::Terminal(bool json, std::stop_token stop)
    : json_(json), interactive_(isatty(STDERR_FILENO) == 1), stop_(std::move(stop)) {}

void Terminal::result(const Json& json, std::string_view text) {
    clearStep();
    printed_ = true;
    if (json_) {
        std::cout << json.dump(1, ' ', false, Json::error_handler_t::replace) << '\n';
    } else {
        std::cout << text;
    }
    std::cout.flush();
}

void Terminal::note(std::string_view text) {
    clearStep();
    std::cerr << printable(text, 2000) << '\n';
}

void Terminal::warn(std::string_view text) {
    warnings_.emplace_back(text);
    note(fmt::format("centipede: warning: {}", text));
}

Exit Terminal::fail(const Error& error, Json details) {
    note(fmt::format("centipede: {}", error.message));
    if (!printed_) {
        details["error"] = error.message;
        result(details, "");
    }
    return error.fault == Fault::BadInput ? Exit::Usage : Exit::Failed;
}

Exit Terminal::fail(const Error& error) {
    return fail(error, Json::object());
}

Progress Terminal::progress() {
    return {.onStep = std::bind_front(&Terminal::showStep, this), .stop = stop_};
}

void Terminal::showStep(std::string_view stage, std::size_t done, std::size_t total) {
    if (steadyTime() - lastStep_ < (interactive_ ? 200ms : 3s)) {
        return;
    }
    lastStep_ = steadyTime();
    clearStep();
    std::cerr << stage << (total > 1 ? fmt::format(": {} of {}", done, total) : "…")
              << (interactive_ ? "" : "\n");
    stepShown_ = interactive_;
}

void Terminal::clearStep() {
    if (std::exchange(stepShown_, false)) {
        std::cerr << "\r\x1b[K";
    }
}

} // namespace centipede::cli
