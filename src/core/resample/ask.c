#include "ask.h"

#include <math.h>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "numeric/select.h"
#include "numeric/work.h"
#include "rank.h"
#include "scorer.h"

static size_t groups_of(const rc_plan *plan) {
  return (plan->replicates + RC_GROUP - 1) / RC_GROUP;
}

static size_t thread_work(const rc_sample *sample) {
  /* The padding keeps threads off each other's cache lines. */
  return sample->overlap + sample->periods + rc_score_work(sample) + 16;
}

size_t rc_ask_work(const rc_sample *sample, const rc_plan *plan) {
  return sample->periods + rc_flips_size(sample) +
         rc_scorer_size(sample, rc_most_cosines(sample)) +
         RC_GROUP * groups_of(plan) +
         rc_max(rc_flips_work(sample), plan->threads * thread_work(sample));
}

int rc_wants_term(const rc_inquiry *inquiry, size_t term) {
  const rc_plan *const plan = inquiry->plan;
  return plan->term_count > 0 && plan->terms[term % plan->term_count] != 0;
}

typedef struct {
  const rc_plan *plan;
  rc_flips flips;
  rc_scorer scorer;
  double *pivots; /* of the resamples */
} run;

/* Leaves `work` at what the run does not keep. Returns like rc_flips_fit(). */
static int start(run *job, const rc_question *question, double **work) {
  double *const flips = rc_take(work, rc_flips_size(&question->sample));
  double *const scorer =
      rc_take(work, rc_scorer_size(&question->sample, question->cosines));
  job->pivots = rc_take(work, RC_GROUP * groups_of(job->plan));
  if (!rc_flips_fit(question, &job->flips, flips, *work)) {
    return 0;
  }
  job->scorer = rc_scorer_make(&job->flips, scorer);
  return 1;
}

static rc_score observe(const run *job, double *parts, double *work) {
  return RC_ON_PATH(rc_observe, job->plan->lanes)(&job->scorer, parts, work);
}

static void draw_group(const run *job, size_t group, double *work) {
  const rc_sample *const sample = &job->flips.question->sample;
  const size_t length = job->flips.length;
  uint64_t *const signs = (uint64_t *)rc_take(&work, length);
  rc_signs(job->plan->key, job->plan->date - (int64_t)sample->overlap, length,
           group, signs);
  const size_t count =
      rc_min(RC_GROUP, job->plan->replicates - group * RC_GROUP);
  RC_ON_PATH(rc_resample, job->plan->lanes)
  (&job->scorer, signs, count, job->pivots + group * RC_GROUP, work);
}

static void draw_all(const run *job, double *work) {
  const rc_plan *const plan = job->plan;
  const rc_sample *const sample = &job->flips.question->sample;
  const size_t groups = groups_of(plan);
  /* Batches are some milliseconds long, so that an interrupt is prompt and
   * threads are started only where they pay. */
  const size_t cost = RC_GROUP * job->flips.length * sample->instruments *
                      (sample->variables + sample->instruments);
  const size_t batch = plan->threads * rc_max(1, (size_t)1e7 / cost);
  const int threaded = plan->threads > 1 && groups * cost > 2000000;
  for (size_t from = 0; from < groups; from += batch) {
    const size_t to = rc_min(from + batch, groups);
#ifdef _OPENMP
    if (threaded) {
#pragma omp parallel for num_threads((int)plan->threads)
      for (size_t group = from; group < to; group++) {
        draw_group(job, group,
                   work + (size_t)omp_get_thread_num() * thread_work(sample));
      }
    }
    const size_t rest = threaded ? to : from;
#else
    (void)threaded;
    const size_t rest = from;
#endif
    for (size_t group = rest; group < to; group++) {
      draw_group(job, group, work);
    }
    plan->tick(plan->context, rc_min(to * RC_GROUP, plan->replicates));
  }
}

static double p_value(const run *job, double pivot) {
  const size_t count = job->plan->replicates;
  return isnan(pivot)
             ? NAN
             : rc_p_of_halves(rc_count_halves(pivot, job->pivots, 1, count),
                              count);
}

rc_answer rc_answer_of(const rc_question *question, const rc_plan *plan,
                       double *work) {
  rc_answer answer = {NAN, NAN, NAN, NAN, NAN};
  run job = {.plan = plan};
  if (!start(&job, question, &work)) {
    return answer;
  }
  const rc_score score = observe(&job, NULL, work);
  answer.value = score.value;
  answer.pivot = score.pivot;
  answer.sum = score.sum * job.flips.unit;
  if (plan->replicates > 0 && !isnan(answer.pivot)) {
    draw_all(&job, work);
    answer.p = p_value(&job, answer.pivot);
    if (plan->draws) {
      plan->draws[0] = answer.pivot;
      rc_copy(job.pivots, plan->replicates, plan->draws + 1);
    }
    const size_t place = rc_critical_place(plan, plan->replicates);
    answer.critical = place <= plan->replicates
                          ? rc_select(job.pivots, plan->replicates, place - 1)
                          : INFINITY;
  }
  return answer;
}

rc_answer rc_ask(const rc_inquiry *inquiry, const rc_question *question,
                 size_t place, double *work) {
  rc_plan plan = *inquiry->plan;
  if (inquiry->out->draws) {
    plan.draws = inquiry->out->draws + place * rc_draw_count(&plan);
  }
  const rc_answer answer = rc_answer_of(question, &plan, work);
  inquiry->out->parts[RC_CALIBRATED][place] = answer.value;
  inquiry->out->parts[RC_P_VALUE][place] = answer.p;
  inquiry->out->parts[RC_CRITICAL][place] = answer.critical;
  return answer;
}

void rc_ask_parts(const rc_inquiry *inquiry, const rc_question *question,
                  double *parts, double *p, double *work) {
  run job = {.plan = inquiry->plan};
  if (!start(&job, question, &work)) {
    return;
  }
  if (p) {
    draw_all(&job, work);
  }
  const rc_score score = observe(&job, parts, work);
  for (size_t i = 0; i < score.part_count; i++) {
    const int skipped =
        question->form == RC_WINDOWS && job.scorer.scales[i] == 0;
    parts[i] = skipped ? NAN : parts[i];
    if (p) {
      p[i] = p_value(&job, fabs(parts[i]));
    }
  }
}
