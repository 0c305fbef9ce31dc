// The drive's entries as CaseBrowser shows them. Any thread.
#pragma once

#include "core/proto/drive.pb.h"

#include <QVariant>

namespace centipede::ui {

/// Of what is in the folder that was listed.
QVariantList rowsOf(const proto::DriveReply& listed);
/// Of the entry itself.
QVariantMap detailsOf(const proto::DriveReply& listed, const std::string& user, bool administrator);
/// Whether they may add to it, as far as they can see.
bool isWritable(const proto::DriveReply& listed, const std::string& user);

} // namespace centipede::ui
