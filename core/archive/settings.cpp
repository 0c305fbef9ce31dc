#include "core/archive/settings.hpp"

#include "core/archive/transfers.hpp"
#include "core/base/text.hpp"

#include <cmath>

namespace centipede {
namespace {

constexpr double millisecondsInMinute = 60'000;
constexpr double millisecondsInDay = 86'400'000;

Result<double> amountBetween(std::string_view name, std::string_view text, double least,
                             double most) {
    const auto amount = parseNumber(text);
    if (!amount || *amount < least || *amount > most) {
        return fail(Fault::BadInput, "{} must be a number from {} to {}", name, least, most);
    }
    return *amount;
}

} // namespace

proto::Archiving usualArchiving() {
    proto::Archiving archiving;
    archiving.set_copies(2);
    archiving.set_bits_per_second(10e6);
    archiving.set_between_key_frames(static_cast<std::uint64_t>(10 * millisecondsInMinute));
    archiving.set_keep(static_cast<std::uint64_t>(30 * millisecondsInDay));
    archiving.set_locked(true);
    archiving.set_alerts(true);
    return archiving;
}

std::vector<std::pair<std::string, std::string>> settingsOf(const proto::Archiving& archiving) {
    if (archiving.copies() == 0) {
        return settingsOf(usualArchiving());
    }
    const auto in = [](auto amount, double unit) {
        return fmt::format("{:g}", static_cast<double>(amount) / unit);
    };

    return {{"copies", in(archiving.copies(), 1)},
            {"budget-mbit", in(archiving.bits_per_second(), 1e6)},
            {"key-frame-minutes", in(archiving.between_key_frames(), millisecondsInMinute)},
            {"keep-days", in(archiving.keep(), millisecondsInDay)},
            {"locked", archiving.locked() ? "yes" : "no"},
            {"alerts", archiving.alerts() ? "yes" : "no"},
            {"ordering", std::string(nameOfOrdering(archiving.ordering()))}};
}

Status editSetting(proto::Archiving& archiving, std::string_view name, std::string_view text) {
    text = trim(text);
    if (name == "ordering") {
        CENTIPEDE_TRY(const std::optional<Ordering> ordering, parseOrdering(text));
        archiving.set_ordering(ordering ? std::to_underlying(*ordering) : 0U);
    } else if (name == "locked" || name == "alerts") {
        if (text != "yes" && text != "no") {
            return fail(Fault::BadInput, "{} must be yes or no", name);
        }
        (archiving.*(name == "locked" ? &proto::Archiving::set_locked
                                      : &proto::Archiving::set_alerts))(text == "yes");
    } else if (name == "copies") {
        const std::int64_t copies = parseInteger(text).value_or(0);
        if (copies < 1 || copies > mostArchives) {
            return fail(Fault::BadInput, "copies must be a whole number from 1 to {}",
                        mostArchives);
        }
        archiving.set_copies(static_cast<std::uint32_t>(copies));
    } else if (name == "budget-mbit") {
        CENTIPEDE_TRY(const double megabits, amountBetween(name, text, 0.01, 100'000));
        archiving.set_bits_per_second(megabits * 1e6);
    } else if (name == "key-frame-minutes") {
        CENTIPEDE_TRY(const double minutes,
                      parseNumber(text) == 0 ? 0 : amountBetween(name, text, 0.05, 1440));
        archiving.set_between_key_frames(
            static_cast<std::uint64_t>(std::llround(minutes * millisecondsInMinute)));
    } else if (name == "keep-days") {
        CENTIPEDE_TRY(const double days, amountBetween(name, text, 0.001, 3650));
        archiving.set_keep(static_cast<std::uint64_t>(std::llround(days * millisecondsInDay)));
    } else {
        return fail(Fault::BadInput, "{} is not a setting of the archives", quote(name));
    }
    return {};
}

} // namespace centipede
