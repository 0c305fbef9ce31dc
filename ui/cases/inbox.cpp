#include "ui/cases/inbox.hpp"

#include "core/base/text.hpp"
#include "core/post/post.hpp"
#include "ui/cases/clips.hpp"
#include "ui/cases/drive_line.hpp"
#include "ui/cases/scratch.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

constexpr auto betweenCollections = 15s;
constexpr auto betweenWatchedCollections = 2s;

QVariantMap rowOfMessage(const drive::Message& message) {
    return {{"id", toQString(message.id)},
            {"incoming", message.incoming},
            {"other", toQString(message.other)},
            {"time", dayAndTimeText(message.time)},
            {"text", toQString(message.text)},
            {"file", toQString(printable(message.fileName, 255))},
            {"size", toQString(formatBytes(static_cast<double>(message.fileBytes)))},
            {"state", toQString(stateOf(message))},
            {"explanation", message.incoming ? QString() : toQString(explain(message))}};
}

QString stationIn(const proto::AddressBook& book, const std::string& name) {
    const auto own = std::ranges::find(book.people(), name, &proto::AddressBook::Person::name);
    return own != book.people().end() && own->stationed() && !own->mailboxes().empty() &&
                   std::cmp_less(own->mailboxes(0), book.nodes_size())
               ? toQString(book.nodes(static_cast<int>(own->mailboxes(0))).id())
               : QString();
}

} // namespace

struct Inbox::Collection {
    QVariantList messages;
    int unread = 0;
    std::size_t arrived = 0;
    QString problem;
    std::optional<QString> station;
};

Inbox::Inbox(DriveUser& user) : user_(user) {
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, &Inbox::collect);
    connect(&sending_, &Job::failed, this, &Inbox::finished);
    connect(&user_, &DriveUser::changed, this, [this] {
        worker_.cancel();
        sending_.cancel();
        collecting_ = false;
        line_ = user_.newLine();
        show({.station = QString()});
        timer_.start(watched_ ? 0s : betweenWatchedCollections);
    });
}

void Inbox::setWatched(bool watched) {
    if (std::exchange(watched_, watched) != watched) {
        Q_EMIT changed();
        timer_.start(watched ? 0s : betweenCollections);
    }
}

void Inbox::collect() {
    stale_ = collecting_;
    if (collecting_ || !line_) {
        return;
    }
    collecting_ = true;
    const auto gather = [watched = watched_](drive::Client& client,
                                             const Progress& progress) -> Result<Collection> {
        drive::Post post(client);
        const Result<drive::Post::Round> round = post.exchange(progress);
        const std::string problem = round ? round->problem : round.error().message;
        Collection collection{.arrived = round ? round->arrived : 0,
                              .problem = problem.empty() ? QString() : sentence(problem)};
        CENTIPEDE_TRY(const std::vector<drive::Message> messages, post.box().messages());
        for (const drive::Message& message : messages) {
            collection.messages += rowOfMessage(message);
            collection.unread +=
                message.incoming && message.state != drive::Message::State::Read ? 1 : 0;
        }
        if (const auto book =
                watched && problem.empty() ? post.addressBook() : std::unexpected(Error())) {
            collection.station = stationIn(*book, client.persona().name());
        }
        return collection;
    };
    worker_.run(
        quietErrand(line_, user_.session().avoided(), gather),
        [this](const Result<Collection>& collection) {
            collecting_ = false;
            show(collection
                     ? *collection
                     : Collection{messages_, unread_, 0, sentence(collection.error().message)});
            timer_.start(stale_ ? 0s : watched_ ? betweenWatchedCollections : betweenCollections);
        });
}

void Inbox::show(const Collection& collection) {
    problem_ = collection.problem;
    station_ = collection.station.value_or(station_);
    unread_ = collection.unread;
    if (std::exchange(messages_, collection.messages) != collection.messages) {
        Q_EMIT messagesChanged();
    }
    Q_EMIT changed();
    if (collection.arrived > 0 && !watched_) {
        Q_EMIT user_.session().noticed(
            tr("You have %1, under Cases.")
                .arg(toQString(countOf(collection.arrived, "new message"))),
            false);
    }
}

template <class Work>
void Inbox::post(Work work) {
    sending_.start(
        tr("Sending"), errand(user_.newLine(), user_.session().avoided(), std::move(work)),
        [this](const drive::Message& sent) {
            Q_EMIT finished({});
            Q_EMIT user_.session().noticed(
                tr("Your message to %1. %2").arg(toQString(sent.other), toQString(explain(sent))),
                sent.state == drive::Message::State::Waiting);
            collect();
        });
}

void Inbox::send(const QString& to, const QString& text, const QUrl& file) {
    post([=](drive::Client& client, const Progress& progress) {
        return drive::Post(client).send(to.toStdString(), text.toStdString(),
                                        file.toLocalFile().toStdString(), progress);
    });
}

void Inbox::sendClip(const QString& to, const QString& text, int camera, const QVariantMap& range) {
    post([=, order = clipOrderIn(user_.session(), {camera}, range)](
             drive::Client& client, const Progress& progress) -> Result<drive::Message> {
        CENTIPEDE_CHECK(order);
        CENTIPEDE_TRY(const auto scratch, Scratch::make());
        CENTIPEDE_TRY(const SavedClips clips, saveClips(*order, scratch->path(), progress));
        if (clips.files.size() > 1) {
            return fail(Fault::BadInput,
                        "that footage fills {} files, and a message takes one. Mark less, or add "
                        "it to a case",
                        clips.files.size());
        }
        return drive::Post(client).send(to.toStdString(), text.toStdString(), clips.files.front(),
                                        progress);
    });
}

QStringList Inbox::labelsOf(const QList<int>& cameras) const {
    const Fleet& fleet = user_.session().fleet();
    QStringList labels;
    for (const int camera : cameras) {
        const auto at = static_cast<std::size_t>(camera);
        labels += at < fleet.size() ? toQString(printable(fleet[at].label())) : QString();
    }
    return labels;
}

template <class Deed>
void Inbox::handle(const QString& id, const Deed& deed) {
    worker_.run(quietErrand(line_, {},
                            [id, deed](drive::Client& client, const Progress&) -> Result<QString> {
                                drive::Post post(client);
                                CENTIPEDE_TRY(const drive::Message message,
                                              post.box().find(id.toStdString()));
                                return deed(post, message);
                            }),
                [this](const Result<QString>& text) {
                    if (!text || !text->isEmpty()) {
                        Q_EMIT user_.session().noticed(
                            text ? *text : sentence(text.error().message), !text);
                    }
                    collect();
                });
}

void Inbox::markRead(const QString& id) {
    handle(id, [](drive::Post& post, const drive::Message& message) {
        return post.markRead(message).transform([] { return QString(); });
    });
}

void Inbox::erase(const QString& id) {
    handle(id, [](const drive::Post& post, const drive::Message& message) {
        return post.box().erase(message).transform([] { return QString(); });
    });
}

void Inbox::saveAttachment(const QString& id, const QUrl& file) {
    if (!line_) {
        return;
    }
    handle(id,
           [site = user_.session().siteFolder(), path = Path(file.toLocalFile().toStdString())](
               const drive::Post& post, const drive::Message& message) -> Result<QString> {
               CENTIPEDE_CHECK(site.checkNotOwnFile(path));
               CENTIPEDE_CHECK(post.box().saveAttachment(message, path));
               return tr("Saved %1").arg(toQString(printable(path.native(), 500)));
           });
}

void Inbox::setStation(const QString& node) {
    worker_.run(quietErrand(line_, {},
                            [node](drive::Client& client, const Progress&) {
                                return client.ask(drive::requestTo(proto::DriveRequest::SET_STATION,
                                                                   node.trimmed().toStdString()));
                            }),
                [this](const Result<proto::DriveReply>& reply) {
                    Q_EMIT finished(reply ? QString() : sentence(reply.error().message));
                    collect();
                });
}

} // namespace centipede::ui
