// The coordinator's part in the drive: it answers people, and looks after the drawers and the key
// nodes. No file and no file's key passes through it. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede::drive {

class FilingDesk {
public:
    /// For a site with live settings.
    static Result<std::unique_ptr<FilingDesk>> open(Roster& roster, Transport& transport);

    virtual ~FilingDesk() = default;

    /// Every second.
    virtual void review() = 0;
    virtual void note(std::size_t node, const std::string& cabinetReport) = 0;
    /// For a person in good standing. With no rank, they are not one of the site's users yet.
    virtual proto::Frame answer(const std::string& request, const Certificate& person,
                                const Result<proto::Rank>& rank) = 0;
};

} // namespace centipede::drive
