#include "core/report/chart.hpp"

#include "core/base/text.hpp"

#include <fmt/core.h>

namespace centipede {

std::string formatIn(Chart::Unit unit, double value) {
    if (unit == Chart::Unit::Metres) {
        return formatDistance(value);
    }
    if (unit == Chart::Unit::Share) {
        // Some loss must never round up to none.
        return value > 1 - 1e-9 ? "100%" : fmt::format("{:.1f}%", std::min(100 * value, 99.9));
    }
    return fmt::format("{:g}", std::round(value * 100) / 100);
}

} // namespace centipede
