#include "core/base/time_text.hpp"

#include "core/base/text.hpp"

#include <charconv>
#include <ctime>
#include <optional>
#include <set>

namespace centipede {
namespace {

class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    bool take(char wanted) {
        if (!rest_.starts_with(wanted)) {
            return false;
        }
        rest_.remove_prefix(1);
        return true;
    }

    bool digits(std::size_t count, int& value) {
        const std::string_view field = rest_.substr(0, count);
        if (field.size() != count || field.find_first_not_of("0123456789") != std::string::npos) {
            return false;
        }
        std::from_chars(field.begin(), field.end(), value);
        rest_.remove_prefix(count);
        return true;
    }

    Duration fraction() {
        Duration total{};
        int digit = 0;
        for (Duration unit = 100ms; digits(1, digit); unit /= 10) {
            total += unit * digit;
        }
        return total;
    }

    [[nodiscard]] bool done() const { return rest_.empty(); }

private:
    std::string_view rest_;
};

struct TypedTime {
    std::tm fields{};
    Duration fraction{};
    std::optional<std::chrono::minutes> offset;
};

bool scanZone(Scanner& scanner, TypedTime& typed) {
    if (scanner.take('Z') || scanner.take('z')) {
        typed.offset = 0min;
        return true;
    }
    const bool east = scanner.take('+');
    if (!east && !scanner.take('-')) {
        return true;
    }
    int hours = 0;
    int minutes = 0;
    if (!scanner.digits(2, hours)) {
        return false;
    }
    scanner.take(':');
    scanner.digits(2, minutes);
    typed.offset = std::chrono::minutes((hours * 60 + minutes) * (east ? 1 : -1));
    return hours < 24 && minutes < 60;
}

std::optional<TypedTime> scan(std::string_view text) {
    Scanner scanner(text);
    TypedTime typed;
    std::tm& at = typed.fields;
    if (!(scanner.digits(4, at.tm_year) && scanner.take('-') && scanner.digits(2, at.tm_mon) &&
          scanner.take('-') && scanner.digits(2, at.tm_mday))) {
        return std::nullopt;
    }
    if (scanner.take('T') || scanner.take(' ')) {
        if (!(scanner.digits(2, at.tm_hour) && scanner.take(':') && scanner.digits(2, at.tm_min))) {
            return std::nullopt;
        }
        if (scanner.take(':') && !scanner.digits(2, at.tm_sec)) {
            return std::nullopt;
        }
        if (scanner.take('.')) {
            typed.fraction = scanner.fraction();
        }
    }
    const std::chrono::year_month_day date{std::chrono::year(at.tm_year),
                                           std::chrono::month(static_cast<unsigned>(at.tm_mon)),
                                           std::chrono::day(static_cast<unsigned>(at.tm_mday))};
    if (!scanZone(scanner, typed) || !scanner.done() || !date.ok() || at.tm_year < 1970 ||
        at.tm_hour > 23 || at.tm_min > 59 || at.tm_sec > 59) {
        return std::nullopt;
    }
    at.tm_year -= 1900;
    at.tm_mon -= 1;
    return typed;
}

/// Every instant at which the local clock shows these fields: none, one or two.
std::set<WallTime> localInstants(const std::tm& fields) {
    std::set<WallTime> instants;
    for (const int daylightSaving : {0, 1}) {
        std::tm tried = fields;
        tried.tm_isdst = daylightSaving;
        const std::time_t seconds = std::mktime(&tried);
        if (tried.tm_hour == fields.tm_hour && tried.tm_min == fields.tm_min) {
            instants.emplace(std::chrono::seconds(seconds));
        }
    }
    return instants;
}

} // namespace

std::string formatTime(WallTime time) {
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    const std::time_t seconds = whole.time_since_epoch().count();
    std::tm at{};
    gmtime_r(&seconds, &at);
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", at.tm_year + 1900,
                       at.tm_mon + 1, at.tm_mday, at.tm_hour, at.tm_min, at.tm_sec,
                       (time - whole) / 1ms);
}

Result<WallTime> parseTime(std::string_view text) {
    text = trim(text);
    if (const auto seconds = parseNumber(text);
        seconds && *seconds >= 0 && *seconds <= toSeconds(latestTime.time_since_epoch())) {
        return WallTime(std::chrono::round<Duration>(std::chrono::duration<double>(*seconds)));
    }
    auto typed = scan(text);
    if (!typed) {
        return fail(Fault::BadInput,
                    "{} is not a time. Write it like 2026-03-01T09:30:00Z, or without the Z for "
                    "local time",
                    quote(text));
    }
    if (typed->offset) {
        return WallTime(std::chrono::seconds(timegm(&typed->fields))) + typed->fraction -
               *typed->offset;
    }
    const std::set<WallTime> instants = localInstants(typed->fields);
    if (instants.empty()) {
        return fail(Fault::BadInput, "{} never happened here: the clocks went forward over it",
                    quote(text));
    }
    if (instants.size() > 1) {
        return fail(Fault::BadInput, "{} happened twice here, at {} and at {}. Give one of those",
                    quote(text), formatTime(*instants.begin()), formatTime(*instants.rbegin()));
    }
    return *instants.begin() + typed->fraction;
}

} // namespace centipede
