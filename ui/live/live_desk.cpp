#include "ui/live/live_desk.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/live/backup.hpp"
#include "core/live/recovery_kit.hpp"
#include "core/live/wording.hpp"
#include "ui/live/live_backend.hpp"
#include "ui/wording.hpp"

#include <QDateTime>
#include <QDir>
#include <QSysInfo>

namespace centipede::ui {
namespace {

using Verb = proto::Command;

std::string typed(const QVariantMap& form, const char* field) {
    return form.value(field).toString().trimmed().toStdString();
}

Result<std::size_t> countIn(const QVariantMap& form, const char* field, std::string_view what) {
    const auto count = parseInteger(typed(form, field));
    if (!count || *count < 0 || *count > 1000) {
        return fail(Fault::BadInput, "{} must be a small whole number", what);
    }
    return static_cast<std::size_t>(*count);
}

Result<Verb> placing(Verb::Verb verb, const std::string& id, const std::string& position) {
    CENTIPEDE_TRY(const GeoPoint at, parsePosition(position));
    Verb command = commandTo(verb, id);
    command.mutable_facts()->set_lat(at.lat);
    command.mutable_facts()->set_lon(at.lon);
    return command;
}

Verb aboutUser(Verb::Verb verb, const QString& name, int rank, bool reader) {
    Verb command = commandTo(verb, name.toStdString());
    command.set_rank(static_cast<proto::Rank>(rank));
    command.set_reader(reader);
    return command;
}

Verb numbered(Verb::Verb verb, std::uint64_t id) {
    Verb command = commandTo(verb);
    command.set_id(id);
    return command;
}

} // namespace

LiveDesk::LiveDesk(Session& session) : session_(session) {
    connect(&job_, &Job::failed, this, &LiveDesk::finished);
}

QString LiveDesk::hostName() {
    return QSysInfo::machineHostName();
}

void LiveDesk::announce(const QString& text) {
    Q_EMIT finished({});
    Q_EMIT session_.noticed(text, false);
}

void LiveDesk::makeAndOpen(
    const QVariantMap& form,
    const std::function<Status(const Path&, const std::string&, const std::stop_token&)>& make,
    bool isNew) {
    const std::string passphrase = form.value("passphrase").toString().toStdString();
    const Result<Path> folder =
        typed(form, "folder").empty()
            ? session_.dataFolder() / "live" /
                  QDateTime::currentDateTime().toString(u"yyyyMMdd-HHmmss-zzz").toStdString()
            : parseFolder(form.value("folder").toString());
    if (!folder || form.value("again", form.value("passphrase")) != form.value("passphrase")) {
        Q_EMIT finished(folder ? tr("The two passphrases differ.")
                               : sentence(folder.error().message));
        return;
    }
    job_.start(
        {},
        [=](const Progress& progress) {
            return make(*folder, passphrase, progress.stop).transform([] { return true; });
        },
        [=, this](bool) {
            Q_EMIT finished({});
            session_.openLive(*folder, passphrase);
            if (isNew) {
                Q_EMIT created();
            }
        });
}

void LiveDesk::create(const QVariantMap& form) {
    makeAndOpen(
        form,
        [form](const Path& folder, const std::string& passphrase,
               const std::stop_token&) -> Status {
            CENTIPEDE_TRY(const LiveSite site,
                          describeSite(typed(form, "name"), typed(form, "address")));
            return LiveFolder(folder).create(site, passphrase);
        },
        true);
}

void LiveDesk::join(const QVariantMap& form) {
    // The whole line may have been pasted.
    const std::string word =
        form.value("token").toString().simplified().section(u' ', -1).toStdString();
    makeAndOpen(form, [word](const Path& folder, const std::string& passphrase,
                             const std::stop_token& stop) {
        return parseToken(word).and_then(
            [&](const Token& token) { return LiveFolder(folder).join(token, passphrase, stop); });
    });
}

void LiveDesk::restore(const QUrl& file, const QVariantMap& form) {
    const QFileInfo chosen(file.toLocalFile());
    std::vector<Path> shares;
    for (const QFileInfo& share : chosen.dir().entryInfoList({"share-*.json"}, QDir::Files)) {
        shares.emplace_back(share.filePath().toStdString());
    }
    makeAndOpen(form, [shares, address = typed(form, "address"), isKit = chosen.suffix() == u"json",
                       path = Path(chosen.filePath().toStdString())](const Path& folder,
                                                                     const std::string& passphrase,
                                                                     const std::stop_token&) {
        return isKit             ? restoreFromKit(shares, LiveFolder(folder), passphrase)
               : address.empty() ? restoreBackup(path, LiveFolder(folder), passphrase)
                                 : restoreAsStandby(path, LiveFolder(folder), passphrase, address);
    });
}

void LiveDesk::unlockFolder(const QString& folder, const QString& passphrase) {
    // A wrong passphrase must not close the site that is open.
    makeAndOpen({{"folder", folder}, {"passphrase", passphrase}},
                [](const Path& root, const std::string& secret, const std::stop_token&) {
                    return LiveFolder(root).readerAccess(secret).transform(
                        [](const ReaderAccess&) {});
                });
}

void LiveDesk::writeKit(const QVariantMap& form) {
    job_.start(
        {},
        [form, site = LiveFolder(session_.siteFolder().root())](
            const Progress&) -> Result<std::vector<Path>> {
            CENTIPEDE_TRY(const std::size_t custodians,
                          countIn(form, "custodians", "the number of custodians"));
            CENTIPEDE_TRY(const std::size_t needed, countIn(form, "needed", "the number needed"));
            CENTIPEDE_TRY(const Path folder, parseFolder(form.value("folder").toString()));
            return writeRecoveryKit(site, form.value("passphrase").toString().toStdString(), needed,
                                    custodians, folder);
        },
        [this](const std::vector<Path>& files) {
            announce(tr("Wrote %1 shares to %2\nGive each to a different custodian, and then "
                        "delete the folder.")
                         .arg(QString::number(files.size()),
                              toQString(files.front().parent_path().native())));
        });
}

void LiveDesk::writeBackup(const QUrl& file) {
    job_.start(
        {},
        [path = Path(file.toLocalFile().toStdString()),
         site = LiveFolder(session_.siteFolder().root())](const Progress&) {
            return centipede::writeBackup(site, path).transform([&] { return path; });
        },
        [this](const Path& path) {
            announce(tr("Wrote %1\nThe site’s passphrase opens it.").arg(toQString(path.native())));
        });
}

void LiveDesk::send(const Result<Verb>& command) {
    if (!command || !session_.isRunning()) {
        Q_EMIT finished(command ? tr("No site is running.") : sentence(command.error().message));
        return;
    }
    session_.perform(
        [wanted = *command](SiteBackend& site,
                            const std::stop_token& stop) -> Result<std::pair<QString, QString>> {
            CENTIPEDE_TRY(const proto::Answer answer, site.ask(wanted, stop));
            const QString text =
                toQString(wanted.verb() == Verb::ACKNOWLEDGE ? "" : printable(answer.text(), 2000));
            if (answer.secret().empty()) {
                return std::pair(QString(), text);
            }
            const auto streams = wanted.verb() != Verb::INVITE_USER
                                     ? std::optional<std::size_t>(wanted.streams())
                                     : std::nullopt;
            CENTIPEDE_TRY(const Token token,
                          site.live()->folder().tokenFor(answer.secret(), streams));
            return std::pair(toQString(lineToRun(token)), text);
        },
        [this](const Result<std::pair<QString, QString>>& done) {
            Q_EMIT finished(done ? QString() : sentence(done.error().message));
            if (done && !done->first.isEmpty()) {
                Q_EMIT invited(done->first, done->second);
            } else if (done && !done->second.isEmpty()) {
                Q_EMIT session_.noticed(done->second, false);
            }
        });
}

void LiveDesk::addCamera(const QVariantMap& form) {
    send([&]() -> Result<Verb> {
        CENTIPEDE_TRY(Verb command,
                      placing(Verb::INVITE_NODE, typed(form, "id"), typed(form, "position")));
        CENTIPEDE_TRY(const std::size_t streams, countIn(form, "streams", "the number of streams"));
        command.set_streams(static_cast<std::uint32_t>(streams));
        command.mutable_facts()->set_name(typed(form, "name"));
        return command;
    }());
}

void LiveDesk::moveCamera(const QString& id, const QString& position) {
    send(placing(Verb::MOVE, id.toStdString(), position.toStdString()));
}

void LiveDesk::setPriority(const QString& id, const QString& priority) {
    send(commandToProtect(id.toStdString(), priority.toStdString(), {}));
}

void LiveDesk::setCode(const QString& id, const QString& code) {
    send(commandToProtect(id.toStdString(), {}, code.toStdString()));
}

void LiveDesk::retire(const QString& id) {
    send(commandTo(Verb::RETIRE, id.toStdString()));
}

void LiveDesk::revoke(const QString& id) {
    send(commandTo(Verb::REVOKE, id.toStdString()));
}

void LiveDesk::lock(const QList<int>& cameras, const QVariantMap& form) {
    send([&]() -> Result<Verb> {
        CENTIPEDE_TRY(const WallTime from,
                      parseTyped(form.value("from").toString(), session_.now()));
        CENTIPEDE_TRY(const WallTime to, parseTyped(form.value("to").toString(), session_.now()));
        Verb command = commandTo(Verb::LOCK);
        for (const CameraId& camera : session_.idsOf(cameras)) {
            command.mutable_lock()->add_cameras(camera.text());
        }
        command.mutable_lock()->set_from(toMicros(from));
        command.mutable_lock()->set_to(toMicros(to));
        command.mutable_lock()->set_reason(typed(form, "reason"));
        return command;
    }());
}

void LiveDesk::release(qulonglong lock) {
    send(numbered(Verb::UNLOCK, lock));
}

void LiveDesk::acknowledge(qulonglong alert) {
    send(numbered(Verb::ACKNOWLEDGE, alert));
}

void LiveDesk::check() {
    send(commandTo(Verb::CHECK));
}

void LiveDesk::addUser(const QString& name, int rank, bool reader) {
    send(aboutUser(Verb::INVITE_USER, name.trimmed(), rank, reader));
}

void LiveDesk::setRank(const QString& name, int rank) {
    send(aboutUser(Verb::SET_RANK, name, rank, false));
}

void LiveDesk::setReader(const QString& name, bool reader) {
    send(aboutUser(Verb::SET_READER, name, 0, reader));
}

void LiveDesk::removeUser(const QString& name) {
    send(commandTo(Verb::REMOVE_USER, name.toStdString()));
}

void LiveDesk::setReplicas(int count) {
    Verb command = commandTo(Verb::REPLICATE);
    command.set_replicas(static_cast<std::uint32_t>(count));
    send(command);
}

void LiveDesk::allowReplica(const QString& id, bool allowed) {
    Verb command = commandTo(Verb::REPLICATE);
    *(allowed ? command.add_allowed() : command.add_barred()) = id.toStdString();
    send(command);
}

void LiveDesk::addCarrier(const QVariantMap& form) {
    send(placing(Verb::INVITE_CARRIER, typed(form, "id"), typed(form, "position")));
}

void LiveDesk::addArchive(const QVariantMap& form) {
    send(placing(Verb::INVITE_ARCHIVE, typed(form, "id"), typed(form, "position")));
}

void LiveDesk::setArchiving(const QString& name, const QString& text) {
    Verb command = commandTo(Verb::SET_ARCHIVING);
    (*command.mutable_settings())[name.toStdString()] = text.toStdString();
    send(command);
}

void LiveDesk::archiveAllOf(const QString& id, bool all) {
    Verb command = commandTo(Verb::SET_ARCHIVING);
    *(all ? command.add_allowed() : command.add_barred()) = id.toStdString();
    send(command);
}

void LiveDesk::handOver() {
    send(commandTo(Verb::HAND_OVER));
}

void LiveDesk::forgetCoordinator(const QString& address) {
    send(commandTo(Verb::FORGET_COORDINATOR, address.toStdString()));
}

void LiveDesk::setSetting(const QString& name, const QString& text) {
    Verb command;
    if (session_.isLive()) {
        *command.mutable_policy() = session_.view().live->overview.charter().policy();
    }
    send(editSetting(command, name.toStdString(), text.toStdString()).transform([&] {
        return command;
    }));
}

} // namespace centipede::ui
