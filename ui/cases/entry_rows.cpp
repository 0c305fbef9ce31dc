#include "ui/cases/entry_rows.hpp"

#include "core/base/text.hpp"
#include "core/drive/paths.hpp"
#include "ui/wording.hpp"

#include <QCollator>
#include <QCoreApplication>

namespace centipede::ui {
namespace {

QString sizeText(std::uint64_t bytes) {
    return toQString(formatBytes(static_cast<double>(bytes)));
}

bool isShared(const proto::Entry& entry) {
    return entry.access().everyone() != proto::Access::NONE || !entry.access().grants().empty();
}

QVariantMap rowOf(const proto::Entry& entry) {
    const auto& versions = entry.versions();
    const std::int64_t changed = versions.empty() ? entry.changed() : versions.rbegin()->time();
    return {{"path", toQString(entry.path())},
            {"name", toQString(printable(drive::leafOf(entry.path()), drive::longestName))},
            {"folder", entry.folder()},
            {"owner", toQString(entry.owner())},
            {"size", versions.empty() ? QString() : sizeText(versions.rbegin()->size())},
            {"changed", changed > 0 ? dayAndTimeText(fromMicros(changed)) : QString()},
            {"shared", isShared(entry)}};
}

/// The entry and the folders above it, of those that have an owner.
std::vector<const proto::Entry*> ownedLineOf(const proto::DriveReply& listed) {
    std::vector<const proto::Entry*> line{&listed.entry()};
    for (const proto::Entry& above : listed.above()) {
        line.push_back(&above);
    }
    std::erase_if(line, [](const proto::Entry* each) { return each->owner().empty(); });
    return line;
}

/// By name, with everyone's under the empty one.
QVariantMap inheritedIn(const proto::DriveReply& listed) {
    QVariantMap levels;
    const auto raise = [&](const std::string& name, int level) {
        QVariant& known = levels[toQString(name)];
        known = std::max(known.toInt(), level);
    };
    for (const proto::Entry& above : listed.above()) {
        raise("", above.access().everyone());
        raise(above.owner(), proto::Access::WRITE);
        for (const proto::Access::Grant& grant : above.access().grants()) {
            raise(grant.user(), grant.level());
        }
    }
    return levels;
}

} // namespace

bool isWritable(const proto::DriveReply& listed, const std::string& user) {
    const std::vector<const proto::Entry*> line = ownedLineOf(listed);
    return line.empty() || std::ranges::any_of(line, [&](const proto::Entry* each) {
               return drive::levelIn(*each, user) == proto::Access::WRITE;
           });
}

QVariantList rowsOf(const proto::DriveReply& listed) {
    std::vector<std::pair<bool, QString>> keys;
    QVariantList rows;
    for (const proto::Entry& entry : listed.entries()) {
        keys.emplace_back(!entry.folder(), toQString(entry.path()));
    }
    QCollator collator{QLocale(QLocale::English)};
    collator.setNumericMode(true);
    collator.setCaseSensitivity(Qt::CaseInsensitive);
    std::vector<std::size_t> order(keys.size());
    std::ranges::iota(order, 0U);
    std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
        return keys[a].first != keys[b].first ? keys[b].first
                                              : collator(keys[a].second, keys[b].second);
    });
    for (const std::size_t at : order) {
        rows += rowOf(listed.entries(static_cast<int>(at)));
    }
    return rows;
}

QVariantMap detailsOf(const proto::DriveReply& listed, const std::string& user,
                      bool administrator) {
    const proto::Entry& entry = listed.entry();
    QVariantMap details = rowOf(entry);
    QVariantList versions;
    for (const proto::Entry::Version& version : entry.versions()) {
        versions.prepend(QVariantMap{
            {"number", version.number()},
            {"bytes", static_cast<double>(version.size())},
            {"size", sizeText(version.size())},
            {"time", dayAndTimeText(fromMicros(version.time()))},
            {"by", toQString(version.by())},
            {"importance", toQString(nameOf(drive::importanceOf(version.importance())))}});
    }
    QVariantMap grants;
    for (const proto::Access::Grant& grant : entry.access().grants()) {
        grants[toQString(grant.user())] = static_cast<int>(grant.level());
    }
    QStringList access;
    if (entry.owner().empty()) {
        access += QCoreApplication::translate("Cases", "It has no owner or list of its own.");
    } else if (!isShared(entry) && std::ranges::none_of(listed.above(), isShared)) {
        access += QCoreApplication::translate("Cases", "Owned by %1, and not shared.")
                      .arg(toQString(entry.owner()));
    } else if (!isShared(entry)) {
        access +=
            QCoreApplication::translate("Cases", "Owned by %1.").arg(toQString(entry.owner()));
    } else {
        access += QCoreApplication::translate("Cases", "Owned by %1: %2.")
                      .arg(toQString(entry.owner()), toQString(drive::describe(entry.access())));
    }
    for (const proto::Entry& above : listed.above()) {
        if (isShared(above) || above.owner() != entry.owner()) {
            access += QCoreApplication::translate("Cases", "Through %1’s folder %2: %3.")
                          .arg(toQString(above.owner()), toQString(printable(above.path(), 200)),
                               toQString(drive::describe(above.access())));
        }
    }
    const bool managed = administrator || entry.owner().empty() ||
                         std::ranges::contains(ownedLineOf(listed), user, &proto::Entry::owner);
    details.insert({{"versions", versions},
                    {"managed", managed},
                    {"inherited", inheritedIn(listed)},
                    {"grants", grants},
                    {"everyone", static_cast<int>(entry.access().everyone())},
                    {"access", access.join(u'\n')}});
    return details;
}

} // namespace centipede::ui
