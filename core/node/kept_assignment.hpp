// What a node keeps on its disk to go on without the coordinator: its assignment, and the time.
#pragma once

#include "core/base/time.hpp"
#include "core/store/disk.hpp"

namespace centipede {

namespace proto {
class Assignment;
}

Result<proto::Assignment> loadAssignment(Disk& disk);
Status saveAssignment(Disk& disk, const proto::Assignment& assignment);

/// A time that is known to have passed, for a start with no clock. 1970 if none is kept.
WallTime loadLastTime(Disk& disk);
Status saveLastTime(Disk& disk, WallTime time);

} // namespace centipede
