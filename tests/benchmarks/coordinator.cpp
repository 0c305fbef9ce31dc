// The production coordinator, with its SQLite catalog, and thousands of nodes that only report.
// Time and the network are made up, and what is measured is the processor's time.

#include "core/base/text.hpp"
#include "core/coordinator/roster.hpp"
#include "core/healing/mender.hpp"
#include "core/net/requester.hpp"
#include "core/node/coordinator_link.hpp"
#include "core/node/node.hpp"
#include "core/node/reporting.hpp"
#include "core/simulation/fake_network.hpp"
#include "core/simulation/fake_strand.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/made_up.hpp"

#include <ctime>

namespace centipede::test {
namespace {

double processorSeconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// Counts the time in which the coordinator runs, and apart from it that of the planner.
class Meter final : public Strand, public Transport {
    template <class Function>
    auto counted(Function function) {
        return [this, function = std::move(function)]<class... Args>(Args&&... args) mutable {
            const auto began = std::chrono::steady_clock::now();
            function(std::forward<Args>(args)...);
            const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
            running += took.count();
            longestTask = std::max(longestTask, took.count());
        };
    }

    class Line final : public Connection {
    public:
        Line(Meter& meter, std::unique_ptr<Connection> real)
            : meter_(meter), real_(std::move(real)) {}

        void start(Events events) override {
            real_->start({meter_.counted(std::move(events.onFrame)),
                          meter_.counted(std::move(events.onClosed))});
        }
        void send(std::string frame) override { real_->send(std::move(frame)); }

    private:
        Meter& meter_;
        std::unique_ptr<Connection> real_;
    };

public:
    Meter(Strand& strand, std::unique_ptr<Transport> real)
        : strand_(strand), real_(std::move(real)) {}

    void post(Task task) override { strand_.post(counted(std::move(task))); }
    void postAfter(Duration delay, Task task) override {
        strand_.postAfter(delay, counted(std::move(task)));
    }
    void offload(std::move_only_function<Task()> work) override {
        strand_.offload([this, work = std::move(work)]() mutable -> Task {
            const double before = processorSeconds();
            Task done = work();
            planning += processorSeconds() - before;
            return counted(std::move(done));
        });
    }
    [[nodiscard]] SteadyTime now() const override { return strand_.now(); }
    [[nodiscard]] WallTime wallTime() const override { return strand_.wallTime(); }

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        events.onAccepted = [this, accept = events.onAccepted](std::unique_ptr<Connection> real,
                                                               const Certificate& peer) {
            counted(accept)(std::make_unique<Line>(*this, std::move(real)), peer);
        };
        return real_->listen(endpoint, std::move(events));
    }
    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        return std::make_unique<Line>(*this, real_->dial(endpoint, expected));
    }

    double running = 0;
    double planning = 0;
    /// For which it would answer nothing else.
    double longestTask = 0;

private:
    Strand& strand_;
    std::unique_ptr<Transport> real_;
};

/// Reports as a recording node does, answers probes, and takes stock once a minute.
class Reporter {
public:
    Reporter(Strand& strand, std::unique_ptr<Transport> transport, Camera camera,
             const Endpoint& coordinator)
        : strand_(strand),
          transport_(std::move(transport)),
          camera_(std::move(camera)),
          server_(strand, camera_.id.text(),
                  {.onMessage =
                       [this](Server::ClientId client, const Certificate&, proto::Frame& probe) {
                           server_.send(client, probe);
                           return Status();
                       },
                   .onGone = [](Server::ClientId) {}}),
          link_(strand, *transport_, coordinator,
                {.fillReport = std::bind_front(&Reporter::fill, this),
                 .onMessage = std::bind_front(&Reporter::receive, this)}) {
        must(server_.listen(*transport_, {camera_.id.text(), 7441}));
        link_.beat();
    }

    std::vector<std::string> holders;

private:
    void fill(proto::Report& report, bool /*first*/) {
        const WallTime now = strand_.wallTime();
        const bool recording = !holders.empty();
        const ChainHead head{.sequence = ++reports_, .runStart = FakeStrand::epoch, .end = now};
        describeNode(camera_,
                     {.address = server_.endpoint(),
                      .epoch = epoch_,
                      .recording = recording,
                      .head = recording ? std::optional(head) : std::nullopt},
                     {}, report);
        if (reports_ % 10 == 1) {
            report.set_sent(1);
        }
        if (now >= nextStock_) {
            nextStock_ = now + 1min;
            for (auto& [camera, stock] : stocks_) {
                stock.completeTo = now;
            }
            describeStocks(stocks_, {}, *report.mutable_stocks());
        }
    }

    Status receive(const proto::Frame& frame) {
        if (!frame.has_assignment()) {
            return {};
        }
        const proto::Assignment& assignment = frame.assignment();
        if (std::exchange(epoch_, assignment.epoch()) != epoch_) {
            nextStock_ = strand_.wallTime() + 8s;
        }
        holders.clear();
        for (const proto::Peer& holder : assignment.holders()) {
            holders.push_back(holder.id());
        }
        stocks_.clear();
        for (const proto::Holding& holding : assignment.holdings()) {
            const proto::PlacementRecord& placement = holding.placement();
            stocks_[CameraId(holding.camera())] = {
                .epoch = epoch_,
                .keepers = {{.nodes = {placement.holders().begin(), placement.holders().end()},
                             .k = placement.code().k()}}};
        }
        return {};
    }

    Strand& strand_;
    std::unique_ptr<Transport> transport_;
    Camera camera_;
    Server server_;
    CoordinatorLink link_;
    Epoch epoch_ = 0;
    Sequence reports_ = 0;
    WallTime nextStock_;
    std::map<CameraId, StockReport> stocks_;
};

struct Effort {
    /// Seconds of processor time, with planning.
    double steadyMinute = 0;
    double losingAnArea = 0;
    double longestTask = 0;
};

class ReportingSite {
public:
    /// The cameras are as dense, however many there are.
    explicit ReportingSite(std::size_t count)
        : fleet_(scatteredFleet(count, 1, 250 * std::sqrt(count))) {
        Catalog::Entries enrolled;
        std::vector<Certificate> certificates;
        for (const Camera& camera : fleet_) {
            certificates.push_back(certify({Role::Node, camera.id.text()}));
            proto::CameraRecord record;
            toMessage({.camera = camera, .key = certificates.back().publicKey()}, record);
            enrolled["camera/" + camera.id.text()] = record.SerializeAsString();
        }
        must(catalog_->put(enrolled));
        coordinator_ =
            must(Coordinator::start(meter_, meter_, *catalog_,
                                    {.listenOn = address_,
                                     .live = LiveSettings{.authority = authority_,
                                                          .founder = operator_.publicKey(),
                                                          .random = &random_,
                                                          .policy = {.replaceAfter = 1min}}}));
        for (std::size_t node = 0; node < count; ++node) {
            nodes_[fleet_[node].id.text()] = std::make_unique<Reporter>(
                strand_, network_.join(certificates[node]), fleet_[node], address_);
            strand_.runFor(Duration(1s) / count);
        }
    }

    ReportingSite(const ReportingSite&) = delete;
    ReportingSite& operator=(const ReportingSite&) = delete;
    ~ReportingSite() {
        nodes_.clear();
        coordinator_.reset();
        strand_.runFor(1s);
    }

    Effort measure() {
        for (int second = 0; second < 180 && !isWhole(); ++second) {
            strand_.runFor(1s);
        }
        watchFor(15s);
        require(isWhole(), "the cameras were not all given holders");
        meter_.longestTask = 0;
        Effort effort{.steadyMinute = watchFor(1min)};
        Fleet nearest = fleet_;
        std::ranges::sort(nearest, {}, [this](const Camera& camera) {
            return distanceM(camera.position, fleet_.front().position);
        });
        for (const Camera& camera : std::span(nearest).first(nearest.size() / 100)) {
            nodes_.erase(camera.id.text());
        }
        effort.losingAnArea = watchFor(90s);
        require(isWhole(), "the lost holders were not all replaced");
        effort.longestTask = meter_.longestTask;
        return effort;
    }

private:
    Certificate certify(const Identity& identity) {
        return must(enrol(authority_, identity, random_, strand_.wallTime())).certificate;
    }

    /// With a console that asks for the overview each second. Returns the time that it all took.
    double watchFor(Duration length) {
        const double before = meter_.running + meter_.planning;
        const auto transport = network_.join(operator_);
        Requester console(strand_, transport->dial(address_, coordinatorIdentity()),
                          [](const Error& why) { require(false, why.message); });
        proto::Frame question;
        question.mutable_command();
        for (auto second = 0s; second < length; ++second) {
            console.ask(question, [this](const proto::Frame& answer) {
                require(std::cmp_equal(answer.answer().overview().nodes_size(), fleet_.size()),
                        "the overview lacks cameras");
            });
            strand_.runFor(1s);
        }
        return meter_.running + meter_.planning - before;
    }

    [[nodiscard]] bool isWhole() const {
        return std::ranges::all_of(nodes_, [this](const auto& each) {
            return std::ranges::count_if(each.second->holders, [this](const std::string& holder) {
                       return nodes_.contains(holder);
                   }) == 12;
        });
    }

    Scratch scratch_;
    Fleet fleet_;
    Endpoint address_{"coordinator", 7440};
    FakeStrand strand_;
    FakeNetwork network_{strand_};
    SeededRandom random_{1};
    Credentials authority_ = must(makeAuthority(random_, strand_.wallTime()));
    Certificate operator_ = certify({Role::Operator, "operator"});
    Meter meter_{strand_, network_.join(certify(coordinatorIdentity()))};
    std::unique_ptr<Catalog> catalog_ = must(openSqliteCatalog(scratch_ / "catalog.sqlite"));
    std::unique_ptr<Coordinator> coordinator_;
    std::map<std::string, std::unique_ptr<Reporter>> nodes_;
};

} // namespace

Rows measureCoordinator() {
    const Effort less = ReportingSite(1000).measure();
    const Effort more = ReportingSite(10'000).measure();
    const auto row = [&](const char* what, double Effort::* figure) {
        const double ratio = more.*figure / (less.*figure);
        return Row{fmt::format("A coordinator of 10,000 nodes: {}", what),
                   fmt::format("{:.1f} s of work, or {:.1f} times", more.*figure, ratio),
                   fmt::format("Of 1,000: {:.2f} s", less.*figure), "About tenfold: 13 times",
                   ratio <= 13};
    };
    return {row("a quiet minute", &Effort::steadyMinute),
            row("90 s in which 1% are lost and replaced", &Effort::losingAnArea),
            {"Its longest pause", fmt::format("{:.0f} ms", 1000 * more.longestTask),
             fmt::format("Of 1,000: {:.0f} ms", 1000 * less.longestTask)}};
}

} // namespace centipede::test
