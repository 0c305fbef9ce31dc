#include "ui/cases/case_browser.hpp"

#include "core/base/text.hpp"
#include "core/drive/paths.hpp"
#include "ui/cases/drive_line.hpp"
#include "ui/cases/entry_rows.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

using proto::DriveRequest;

struct CaseBrowser::Listing {
    /// What was asked for.
    QString folder;
    QString chosenPath;
    Result<QVariantList> entries;
    QVariantMap chosen;
    bool writable = true;
};

CaseBrowser::CaseBrowser(DriveUser& user) : user_(user) {
    timer_.setInterval(3s);
    connect(&timer_, &QTimer::timeout, this, &CaseBrowser::refresh);
    connect(&user_, &DriveUser::changed, this, [this] {
        worker_.cancel();
        listing_ = false;
        line_ = user_.newLine();
        openFolder(QStringLiteral("/"));
    });
}

void CaseBrowser::setWatched(bool watched) {
    if (watched == isWatched()) {
        return;
    }
    watched ? timer_.start() : timer_.stop();
    Q_EMIT changed();
    refresh();
}

void CaseBrowser::openFolder(const QString& path) {
    folder_ = path;
    loaded_ = false;
    writable_ = true;
    problem_.clear();
    entries_.clear();
    Q_EMIT entriesChanged();
    Q_EMIT changed();
    choose({});
}

void CaseBrowser::choose(const QString& path) {
    if (std::exchange(chosenPath_, path) != path && path.isEmpty()) {
        setChosen({});
    }
    refresh();
}

void CaseBrowser::setChosen(const QVariantMap& chosen) {
    if (std::exchange(chosen_, chosen) != chosen) {
        Q_EMIT chosenChanged();
    }
}

void CaseBrowser::refresh() {
    stale_ = listing_;
    if (listing_ || !line_ || !isWatched()) {
        return;
    }
    listing_ = true;
    const auto ask = [this](const QString& path) {
        return quietErrand(line_, {}, [path](drive::Client& client, const Progress&) {
            return client.ask(drive::requestTo(DriveRequest::LIST, path.toStdString()));
        });
    };
    worker_.run(
        [folder = folder_, chosen = chosenPath_, askFolder = ask(folder_),
         askChosen = ask(chosenPath_), user = user_.name().toStdString(),
         administrator = user_.isAdministrator()](const std::stop_token& stop) {
            const Result<proto::DriveReply> listed = askFolder(stop);
            Listing listing{
                folder, chosen, listed.transform(rowsOf), {}, !listed || isWritable(*listed, user)};
            if (const auto entry = chosen.isEmpty() ? std::unexpected(Error()) : askChosen(stop)) {
                listing.chosen = detailsOf(*entry, user, administrator);
            }
            return listing;
        },
        [this](const Listing& listing) {
            listing_ = false;
            show(listing);
            if (stale_) {
                refresh();
            }
        });
}

void CaseBrowser::show(const Listing& listing) {
    if (listing.folder != folder_) {
        return;
    }
    if (!listing.entries && listing.entries.error().fault == Fault::NotFound && folder_ != u'/') {
        openFolder(toQString(drive::parentOf(folder_.toStdString())));
        return;
    }
    problem_ = listing.entries ? QString() : sentence(listing.entries.error().message);
    writable_ = listing.writable;
    loaded_ = loaded_ || listing.entries;
    if (listing.entries && std::exchange(entries_, *listing.entries) != *listing.entries) {
        Q_EMIT entriesChanged();
    }
    if (listing.entries && listing.chosenPath == chosenPath_) {
        setChosen(listing.chosen);
    }
    Q_EMIT changed();
}

void CaseBrowser::change(const DriveRequest& request, bool fromForm) {
    worker_.run(quietErrand(line_, user_.session().avoided(),
                            [request](drive::Client& client, const Progress&) {
                                return client.change(request);
                            }),
                [this, fromForm](const Result<proto::DriveReply>& reply) {
                    const QString text = reply ? toQString(printable(reply->text(), 2000))
                                               : sentence(reply.error().message);
                    if (fromForm) {
                        Q_EMIT finished(reply ? QString() : text);
                    } else {
                        Q_EMIT user_.session().noticed(text, !reply);
                    }
                    refresh();
                });
}

void CaseBrowser::makeFolder(const QString& name) {
    if (const Result<std::string> path =
            drive::pathIn(folder_.toStdString(), name.trimmed().toStdString())) {
        change(drive::requestTo(DriveRequest::MAKE_FOLDER, *path), true);
    } else {
        Q_EMIT finished(sentence(path.error().message));
    }
}

void CaseBrowser::remove(const QString& path, int version) {
    DriveRequest request = drive::requestTo(DriveRequest::REMOVE, path.toStdString());
    request.set_version(static_cast<std::uint32_t>(version));
    request.set_recursive(version == 0);
    change(request, false);
}

void CaseBrowser::setAccess(const QString& path, int everyone, const QVariantMap& grants) {
    const auto levelOf = [](int level) {
        return static_cast<proto::Access::Level>(std::clamp<int>(level, 0, proto::Access::WRITE));
    };
    DriveRequest request = drive::requestTo(DriveRequest::SET_ACCESS, path.toStdString());
    request.set_sets_everyone(true);
    request.mutable_access()->set_everyone(levelOf(everyone));
    for (const auto& [name, level] : grants.asKeyValueRange()) {
        if (level.toInt() > 0) {
            proto::Access::Grant& grant = *request.mutable_access()->add_grants();
            grant.set_user(name.toStdString());
            grant.set_level(levelOf(level.toInt()));
        }
    }
    change(request, true);
}

void CaseBrowser::setScheme(int scheme) {
    DriveRequest request = drive::requestTo(DriveRequest::SET_SCHEME);
    request.set_scheme(
        static_cast<proto::DedupScheme>(std::clamp<int>(scheme, 0, proto::NO_DEDUP)));
    change(request, false);
}

} // namespace centipede::ui
