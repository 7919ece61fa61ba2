#pragma once

#include <ventcel/fem/solution.h>
#include <ventcel/model/coupling.h>
#include <ventcel/model/timetable.h>
#include <ventcel/output/output_folder.h>
#include <ventcel/site/site.h>

#include <chrono>

namespace ventcel
{
  /// Which files a run writes, and what goes into each. All ranks call it together, and only the root writes.
  template <int dim>
  class ResultFiles
  {
  public:
    /// It touches nothing yet. The site must outlive this object. An empty `case_text` writes no case file.
    ResultFiles(const Site<dim> &its_site, std::vector<double> output_times, std::string case_text,
                bool has_steps_file);

    /// The checkpoint in the folder, if there is one. Throws InputError if it is damaged or of another case.
    std::optional<Checkpoint> load_checkpoint(const CaseIdentity &identity) const;

    /// The next begin() takes the files back to these marks, and goes on with them.
    void go_on_from(std::vector<FileMark> marks) { resumed = std::move(marks); }

    /// Starts the files of a pass, and its `first` checkpoint. Returns whether that has dropped another run's.
    bool begin(const Checkpoint &first);

    void write_iteration(std::size_t window, unsigned int iteration, double residual);
    void write_row(std::size_t species, double time, const std::vector<double> &row);
    void write_water(const Timetable &timetable, unsigned int period, const std::vector<NamedValue> &budget);
    void write_coupling(unsigned int period, const Coupling &coupling);

    /// Whether write_fields() writes anything.
    bool takes_fields() const { return site.settings.output.fields || !cell_file.empty(); }

    void write_fields(double time, const Medium<dim> &medium, const Decomposition &decomposition,
                      const std::vector<Solution> &solutions, const std::vector<InterfaceConditions> &conditions);

    /// True only so often that all saving costs no more than 5% of the run. The cost counts from here.
    bool is_time_to_save();

    void save(Checkpoint checkpoint);

    /// Replaces the earlier results. An empty `steps_text` writes no such file.
    void publish(const Results &results, const std::string &steps_text);

    /// Drops what has been written, unless it is published.
    void discard();

  private:
    using Clock = std::chrono::steady_clock;

    std::vector<std::string> names() const;
    std::string table(const char *kind, std::size_t species) const;
    void write_cell_files(std::size_t number, const Medium<dim> &medium, const std::vector<Solution> &solutions);
    void write_list(const std::string &list_name, std::string (&name_of)(std::size_t));

    const Site<dim> &site;
    const std::vector<double> times;
    const std::string understood_case;
    const bool writes_steps;
    const std::string cell_file = site.flow_source().result_file();

    std::optional<OutputFolder> folder; ///< on the root, once a pass has begun
    std::optional<std::vector<FileMark>> resumed;
    bool has_own_files = false;

    Clock::time_point start, saving_since;
    Clock::duration last_cost{}, total_cost{};
  };
} // namespace ventcel
