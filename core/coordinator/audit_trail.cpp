#include "core/coordinator/audit_trail.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/coordinator/roster.hpp"

namespace centipede {
namespace {

const char* const lastAuditKey = "site/audit";
constexpr std::size_t longestAuditText = 4000;
/// Of footage on either side of a read, and of time spent reading.
constexpr Duration sittingLength = 5min;

std::string auditKey(std::uint64_t number) {
    return fmt::format("audit/{:015}", number);
}

std::string describeRange(TimeRange range) {
    if (range == TimeRange()) {
        return "all of it";
    }
    return fmt::format("from {} to {}",
                       range.from == earliestTime ? "its start" : formatTime(range.from),
                       range.to == latestTime ? "its end" : formatTime(range.to));
}

} // namespace

std::string auditMessage(const std::string& entry) {
    return "centipede audit 1:" + entry;
}

Status AuditTrail::load(const SigningKey& authority) {
    authority_ = authority;
    CENTIPEDE_TRY(const std::string bytes, readEntry(catalog_, lastAuditKey));
    proto::AuditEntry entry;
    if (!last_.ParseFromString(bytes) || !entry.ParseFromString(last_.entry())) {
        return fail(Fault::Corrupt, "the catalog's entry \"{}\" is malformed", lastAuditKey);
    }
    length_ = entry.number();
    return {};
}

Status AuditTrail::checkRoomFor(const std::string& who) {
    if (strand_.now() - minuteBegan_ > 1min) {
        minuteBegan_ = strand_.now();
        addedThisMinute_.clear();
        std::erase_if(sittings_, [this](const auto& each) {
            return strand_.now() - each.second.began > sittingLength;
        });
    }
    if (addedThisMinute_[who] >= mostEntriesAMinute) {
        return fail(Fault::Refused, "the audit trail takes {} entries a minute from one person",
                    formatCount(mostEntriesAMinute));
    }
    return {};
}

Status AuditTrail::add(const std::string& who, proto::AuditEntry::Action action,
                       const std::string& text) {
    CENTIPEDE_CHECK(checkRoomFor(who));
    ++addedThisMinute_[who];
    proto::AuditEntry entry;
    entry.set_number(length_ + 1);
    entry.set_time(toMicros(strand_.wallTime()));
    entry.set_who(who);
    entry.set_action(action);
    entry.set_text(printable(text, longestAuditText));
    entry.set_previous(length_ > 0 ? toString(sha256({asBytes(last_.entry())})) : "");
    proto::SignedAuditEntry added;
    added.set_entry(entry.SerializeAsString());
    CENTIPEDE_TRY(const Signature signature,
                  authority_->sign(asBytes(auditMessage(added.entry()))));
    added.set_signature(toString(signature));
    const std::string bytes = added.SerializeAsString();
    CENTIPEDE_CHECK(catalog_.put({{auditKey(entry.number()), bytes}, {lastAuditKey, bytes}}));
    last_ = std::move(added);
    ++length_;
    return {};
}

Status AuditTrail::addRead(const std::string& who, const proto::Locate& read) {
    const TimeRange range{fromMicros(read.from()), fromMicros(read.to())};
    const std::string camera = quote(read.camera());
    if (read.purpose() == proto::Locate::LIST) {
        return {};
    }
    if (read.purpose() == proto::Locate::SAVE) {
        return add(
            who, proto::AuditEntry::EXPORTED,
            fmt::format("Read the footage of {} to save it, {}.", camera, describeRange(range)));
    }
    const bool test = read.purpose() == proto::Locate::TEST;
    const std::tuple key(who, test ? 1 : 0, test ? "" : read.camera());
    const WallTime now = strand_.wallTime();
    const TimeRange seen{std::min(range.from, now), std::min(range.to, now)};
    if (const auto sitting = sittings_.find(key);
        sitting != sittings_.end() && strand_.now() - sitting->second.began < sittingLength &&
        (test ||
         (seen.from >= sitting->second.covered.from && seen.to <= sitting->second.covered.to))) {
        return {};
    }
    CENTIPEDE_CHECK(test
                        ? add(who, proto::AuditEntry::DRILLED,
                              "Read footage for a drill or a test, without showing it.")
                        : add(who, proto::AuditEntry::VIEWED,
                              fmt::format("Viewed {}, around {}.", camera, formatTime(seen.from))));
    sittings_[key] = {{seen.from - sittingLength, seen.to + sittingLength}, strand_.now()};
    return {};
}

Status AuditTrail::fill(std::uint64_t first, proto::Answer& answer) {
    const std::string start = auditKey(first);
    static_assert(entriesPerPage == 1000);
    CENTIPEDE_TRY(const Catalog::Entries page, catalog_.list(start.substr(0, start.size() - 3)));
    for (auto at = page.lower_bound(start); at != page.end(); ++at) {
        // One that is malformed goes as it is, for the reader to report.
        answer.add_audit()->ParseFromString(at->second);
    }
    answer.set_audit_length(length_);
    return {};
}

} // namespace centipede
