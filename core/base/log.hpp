// The engine's log, on standard error. Safe from any thread.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string_view>
#include <utility>

namespace centipede {

enum class LogLevel : std::uint8_t { Debug, Info, Warning, Off };

/// The default is Warning.
void setLogLevel(LogLevel level);
bool isLogged(LogLevel level);
void writeLog(LogLevel level, std::string_view line);

template <class... Args>
void log(LogLevel level, fmt::format_string<Args...> text, Args&&... args) {
    if (isLogged(level)) {
        writeLog(level, fmt::format(text, std::forward<Args>(args)...));
    }
}

} // namespace centipede
