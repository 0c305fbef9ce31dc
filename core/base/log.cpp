#include "core/base/log.hpp"

#include "core/base/text.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>

namespace centipede {
namespace {

spdlog::level::level_enum toSpdlog(LogLevel level) {
    switch (level) {
    case LogLevel::Debug:
        return spdlog::level::debug;
    case LogLevel::Info:
        return spdlog::level::info;
    case LogLevel::Warning:
        return spdlog::level::warn;
    case LogLevel::Off:
        break;
    }
    return spdlog::level::off;
}

spdlog::logger& logger() {
    static spdlog::logger instance = [] {
        spdlog::logger made("centipede", std::make_shared<spdlog::sinks::stderr_sink_mt>());
        made.set_pattern("%H:%M:%S.%e %l: %v");
        made.set_level(spdlog::level::warn);
        return made;
    }();
    return instance;
}

} // namespace

void setLogLevel(LogLevel level) {
    logger().set_level(toSpdlog(level));
}

bool isLogged(LogLevel level) {
    return logger().should_log(toSpdlog(level));
}

void writeLog(LogLevel level, std::string_view line) {
    logger().log(toSpdlog(level), spdlog::string_view_t(printable(line, 1000)));
}

} // namespace centipede
