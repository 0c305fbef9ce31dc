#include "core/live/power_supply.hpp"

#include "core/base/text.hpp"

#include <fstream>

namespace centipede {

Power readPower(const Path& supplies) {
    Power power;
    std::error_code ignored;
    for (const auto& supply : std::filesystem::directory_iterator(supplies, ignored)) {
        const auto word = [&](const char* name) {
            std::string text;
            std::ifstream(supply.path() / name) >> text;
            return text;
        };
        const auto number = [&](const char* name) {
            return std::abs(parseNumber(word(name)).value_or(0));
        };
        if ((word("type") != "Battery" && word("type") != "UPS") ||
            word("status") != "Discharging" || word("scope") == "Device") {
            continue;
        }
        power.onBattery = true;
        for (const double seconds :
             {number("time_to_empty_now"), 3600 * number("energy_now") / number("power_now"),
              3600 * number("charge_now") / number("current_now")}) {
            if (isPlausibleAmount(seconds)) {
                power.batterySeconds = power.batterySeconds.value_or(0) + seconds;
                break;
            }
        }
    }
    return power;
}

} // namespace centipede
