#include "core/node/kept_assignment.hpp"

#include "core/base/text.hpp"
#include "core/proto/wire.pb.h"
#include "core/store/record_file.hpp"

namespace centipede {
namespace {

constexpr const char* assignmentFile = "assignment";
constexpr const char* timeFile = "last-time";

} // namespace

Result<proto::Assignment> loadAssignment(Disk& disk) {
    CENTIPEDE_TRY(const std::shared_ptr<File> file, disk.open(assignmentFile));
    CENTIPEDE_TRY(const Record record, readRecord(*file, 0));
    proto::Assignment message;
    message.ParseFromString(record.body);
    return message;
}

/// As a record, for its checksum: a flipped bit in a reader's key would seal footage to no one.
Status saveAssignment(Disk& disk, const proto::Assignment& assignment) {
    return disk.replace(assignmentFile,
                        asText(frameRecord(0, "1", asBytes(assignment.SerializeAsString()))));
}

WallTime loadLastTime(Disk& disk) {
    const auto record = disk.open(timeFile).and_then(
        [](const std::shared_ptr<File>& file) { return readRecord(*file, 0); });
    return fromMicros(record ? parseInteger(record->body).value_or(0) : 0);
}

Status saveLastTime(Disk& disk, WallTime time) {
    return disk.replace(timeFile,
                        asText(frameRecord(0, "1", asBytes(std::to_string(toMicros(time))))));
}

} // namespace centipede
