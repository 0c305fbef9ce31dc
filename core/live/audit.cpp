#include "core/live/audit.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/coordinator/audit_trail.hpp"
#include "core/live/client.hpp"
#include "core/report/data_files.hpp"

namespace centipede {
namespace {

constexpr std::size_t mostAuditFindings = 100;

AuditLine lineOf(const proto::AuditEntry& entry, const std::string& bytes) {
    return {.number = entry.number(),
            .time = fromMicros(entry.time()),
            .who = entry.who().empty() ? "the coordinator" : printable(entry.who()),
            .action = lowerAscii(proto::AuditEntry::Action_Name(entry.action())),
            .text = printable(entry.text(), 4100),
            .hash = sha256({asBytes(bytes)})};
}

void addFinding(AuditReading& reading, std::string text) {
    if (reading.findings.size() < mostAuditFindings) {
        reading.findings.push_back(std::move(text));
    }
}

void noteMissingUpTo(std::uint64_t last, AuditReading& reading) {
    if (last > reading.length) {
        addFinding(reading, last == reading.length + 1 ? fmt::format("entry {} is missing", last)
                                                       : fmt::format("entries {} to {} are missing",
                                                                     reading.length + 1, last));
        reading.length = last;
        reading.head = {};
    }
}

std::optional<AuditLine> checkEntry(const proto::SignedAuditEntry& stored,
                                    const PublicKey& authority, AuditReading& reading) {
    proto::AuditEntry entry;
    const auto signature = toArray<Signature>(stored.signature());
    if (!signature || !entry.ParseFromString(stored.entry()) || entry.number() <= reading.length ||
        !verifySignature(authority, asBytes(auditMessage(stored.entry())), *signature)) {
        addFinding(reading, fmt::format("entry {} has been altered", ++reading.length));
        reading.head = {};
        return std::nullopt;
    }
    noteMissingUpTo(entry.number() - 1, reading);
    if (reading.head != Hash() && entry.previous() != asText(reading.head)) {
        addFinding(reading,
                   fmt::format("entry {} does not follow from the one before", entry.number()));
    }
    AuditLine line = lineOf(entry, stored.entry());
    reading.length = line.number;
    reading.head = line.hash;
    return line;
}

} // namespace

Status readAudit(const ReaderAccess& access, AuditReading& reading,
                 const std::function<void(AuditLine)>& onLine, const Progress& progress) {
    CENTIPEDE_TRY(const auto client,
                  SiteClient::make(access.credentials, access.coordinator, access.standbys));
    proto::Command command = commandTo(proto::Command::AUDIT);
    while (true) {
        command.set_id(reading.length + 1);
        CENTIPEDE_TRY(const proto::Answer answer, client->ask(command, progress.stop));
        if (answer.audit_length() < reading.length) {
            addFinding(reading, fmt::format("it had {} entries, and has been cut back to {}",
                                            reading.length, answer.audit_length()));
            reading.length = answer.audit_length();
            reading.head = {};
        }
        for (const proto::SignedAuditEntry& stored : answer.audit()) {
            if (auto line = checkEntry(stored, access.credentials.authority.publicKey(), reading)) {
                onLine(std::move(*line));
            }
        }
        const std::uint64_t pageEnd =
            (command.id() / AuditTrail::entriesPerPage + 1) * AuditTrail::entriesPerPage - 1;
        noteMissingUpTo(std::min(pageEnd, answer.audit_length()), reading);
        if (reading.length >= answer.audit_length()) {
            return {};
        }
        CENTIPEDE_CHECK(progress.step("Checking the audit trail",
                                      static_cast<std::size_t>(reading.length),
                                      static_cast<std::size_t>(answer.audit_length())));
    }
}

Result<AuditLine> noteInAudit(const ReaderAccess& access, Deed deed, const std::string& text,
                              const std::stop_token& stop) {
    CENTIPEDE_TRY(const auto client,
                  SiteClient::make(access.credentials, access.coordinator, access.standbys));
    CENTIPEDE_TRY(const proto::Answer answer,
                  client->ask(commandTo(deed == Deed::Export ? proto::Command::NOTE_EXPORT
                                                             : proto::Command::NOTE_DRILL,
                                        text),
                              stop));
    proto::AuditEntry entry;
    if (answer.audit().empty() || !entry.ParseFromString(answer.audit(0).entry())) {
        return fail(Fault::Corrupt, "the coordinator's answer is malformed");
    }
    return lineOf(entry, answer.audit(0).entry());
}

std::string auditAsCsv(std::span<const AuditLine> lines) {
    std::string csv = "\xef\xbb\xbfnumber,time,who,action,text,hash\r\n";
    for (const AuditLine& line : lines) {
        csv += fmt::format("{},{},{},{},{},{}\r\n", line.number, formatTime(line.time),
                           report::csvCell(line.who), line.action, report::csvCell(line.text),
                           toHex(line.hash));
    }
    return csv;
}

} // namespace centipede
